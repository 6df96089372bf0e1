"""The overall change (Exhibit A)."""
