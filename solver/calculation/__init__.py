"""Calculations that can be printed, and run again with other numbers."""
