"""From what students wrote to values."""
