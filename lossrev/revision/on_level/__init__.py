"""On-level factors (Exhibit E)."""
