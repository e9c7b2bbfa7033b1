"""The variants of an exported quiz, and the codes by which its responses name them."""
