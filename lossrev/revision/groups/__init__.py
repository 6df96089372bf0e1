"""Industry group differentials (Exhibit I)."""
