"""How numbers and quantities are written."""
