"""The force method."""

from .method import ForceWorking, solve

__all__ = ["ForceWorking", "solve"]
