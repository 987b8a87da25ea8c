"""Panels of chapter 1: mathematics."""
