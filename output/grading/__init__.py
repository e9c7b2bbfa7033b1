"""What `baustatik grade` writes: tables, feedback and the report."""
