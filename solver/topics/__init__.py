"""The kinds of problem: one method a file, and one registry."""
