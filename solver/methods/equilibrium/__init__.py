"""Reactions and section forces of determinate structures, from free bodies."""

from .method import EquilibriumWorking, solve

__all__ = ["EquilibriumWorking", "solve"]
