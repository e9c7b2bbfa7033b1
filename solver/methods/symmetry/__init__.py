"""Symmetry and antisymmetry: a task is solved on half of its structure, and then mirrored."""
