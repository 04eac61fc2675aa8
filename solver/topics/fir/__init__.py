"""FIR filter design."""
