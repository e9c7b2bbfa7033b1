"""Which variants may be issued."""
