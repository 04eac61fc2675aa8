"""The record of a solution: quantities, steps, tables and figures, as data that knows no output format."""
