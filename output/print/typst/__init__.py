"""The Typst printer."""
