"""The catastrophe provision (Exhibit H)."""
