"""Marks hand work against the record."""
