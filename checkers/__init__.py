"""Reading answers, marking them, and explaining mistakes."""
