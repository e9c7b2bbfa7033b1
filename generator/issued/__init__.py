"""The issued folder: its record, its forms, and the roster that it was made for."""
