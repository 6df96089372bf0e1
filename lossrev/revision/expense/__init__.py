"""Loss adjustment expense (Exhibit F)."""
