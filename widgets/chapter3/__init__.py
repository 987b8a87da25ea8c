"""Panels of chapter 3: stability."""
