"""Section forces of determinate structures, from their differential equations."""

from .method import IntegrationWorking, solve

__all__ = ["IntegrationWorking", "solve"]
