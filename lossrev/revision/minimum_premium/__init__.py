"""Minimum premiums (Appendix B)."""
