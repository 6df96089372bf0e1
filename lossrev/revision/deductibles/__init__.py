"""Loss elimination ratios for small deductibles (Appendix C)."""
