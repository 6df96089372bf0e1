"""The change that each period of experience indicates (Exhibits B and C)."""
