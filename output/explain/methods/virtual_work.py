"""The worked solution by virtual work: the real state as the force method finds it, then each movement."""

from .force import explain, set_task

__all__ = ["explain", "set_task"]
