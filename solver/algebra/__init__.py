"""Numbers, written formulas, polynomials, rational functions and sequences."""
