"""Drawings of structures, loads and diagrams."""
