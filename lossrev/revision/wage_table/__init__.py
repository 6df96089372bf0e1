"""The wage distribution, which benefit changes and payroll caps both read."""
