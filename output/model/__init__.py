"""The document, formula and drawing models that every printer reads."""
