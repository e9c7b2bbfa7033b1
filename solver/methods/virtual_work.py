"""Virtual work. The force method finds the real state, with or without redundants."""

from .force import solve

__all__ = ["solve"]
