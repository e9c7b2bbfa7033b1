"""Individual worksheets, worked solutions and marks for structural analysis."""
