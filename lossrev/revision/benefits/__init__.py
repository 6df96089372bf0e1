"""Changes in weekly benefits (Exhibit G)."""
