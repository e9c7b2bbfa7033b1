"""A problem with its tasks, what every working has in common, and its confirmation."""
