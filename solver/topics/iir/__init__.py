"""IIR filter design."""
