"""Findings for the lecturer. They change no mark."""
