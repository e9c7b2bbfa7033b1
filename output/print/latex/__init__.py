"""The LaTeX printer."""
