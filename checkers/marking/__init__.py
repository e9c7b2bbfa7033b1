"""From values to marks."""
