"""The printer: formulas in DSP notation, as plain text, LaTeX and Typst."""
