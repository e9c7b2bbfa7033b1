"""From one problem's numbers to verdicts: what follows from a slip, and what explains it."""
