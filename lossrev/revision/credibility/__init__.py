"""Credibility against a stated complement (Exhibit A)."""
