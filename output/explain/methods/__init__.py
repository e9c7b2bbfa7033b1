"""The worked solution of each method."""
