"""The beam analogies: for axial bars, for torsion bars, and Mohr's for bending."""

from .method import AnalogyWorking, solve

__all__ = ["AnalogyWorking", "solve"]
