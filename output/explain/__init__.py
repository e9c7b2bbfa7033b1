"""One module for each method, which turns its working into a document."""
