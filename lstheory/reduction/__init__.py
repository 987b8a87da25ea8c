"""Smaller models with nearly the same behaviour, and how far off they can be."""
