"""Figures and tables as picture files."""
