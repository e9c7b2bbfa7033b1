"""Printers of the document model, and the engines that make PDFs from their source."""
