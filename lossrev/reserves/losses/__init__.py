"""Losses to date: net of recoveries, and limited to the specific retention."""
