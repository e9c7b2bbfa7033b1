"""Influence lines and their evaluation."""

from .method import InfluenceWorking, solve

__all__ = ["InfluenceWorking", "solve"]
