"""A segment's reported history (Appendix D)."""
