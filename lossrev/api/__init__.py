"""All that a command can do, as functions that print nothing.

This module imports nothing, so that each command loads only what it needs.
"""
