"""The printers for web pages and learning platforms."""
