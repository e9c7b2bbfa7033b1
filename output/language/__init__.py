"""The wording of each language, and authors' own text."""
