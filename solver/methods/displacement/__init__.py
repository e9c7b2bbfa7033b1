"""The displacement method with inextensible members (Drehwinkelverfahren)."""

from .method import DisplacementWorking, solve

__all__ = ["DisplacementWorking", "solve"]
