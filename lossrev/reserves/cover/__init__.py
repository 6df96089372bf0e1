"""Excess cover, and the reserves that it leaves."""
