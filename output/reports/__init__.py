"""What grading writes: tables, feedback and the report."""
