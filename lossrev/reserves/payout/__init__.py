"""Recoveries still to come, when the rest is paid, and its present value."""
