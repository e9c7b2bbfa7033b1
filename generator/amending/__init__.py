"""Correcting an issued sheet: what has changed, what may change, and the new records."""
