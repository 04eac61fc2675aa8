"""Signals and convolution."""
