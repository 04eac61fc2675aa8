"""The one grammar, units, and problem files."""
