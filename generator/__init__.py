"""Problem and sheet files, variants, rosters and the record of what was issued."""
