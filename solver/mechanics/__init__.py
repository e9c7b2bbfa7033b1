"""Equilibrium, compatibility, and the stiffness solve."""
