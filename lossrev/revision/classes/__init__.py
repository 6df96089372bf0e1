"""Class loss costs (Exhibits J to M, and AA)."""
