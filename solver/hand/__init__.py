"""Tools that several hand methods share."""
