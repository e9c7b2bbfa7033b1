"""Printers of the document model, and what they share."""
