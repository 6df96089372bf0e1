"""Trend (Exhibits D and DD)."""
