"""The state assessment (Appendix A)."""
