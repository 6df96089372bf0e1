"""The construction payroll limitation (Appendix E)."""
