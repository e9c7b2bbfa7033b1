"""The passages that the worked solutions of several methods share."""
