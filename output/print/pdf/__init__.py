"""Making and joining PDFs."""
