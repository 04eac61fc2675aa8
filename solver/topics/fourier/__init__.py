"""The DFT and the FFT."""
