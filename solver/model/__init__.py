"""The structure, its loads and what can be asked of it, as frozen data."""
