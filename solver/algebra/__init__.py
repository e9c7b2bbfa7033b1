"""Numbers, symbols, matrices and polynomials."""
