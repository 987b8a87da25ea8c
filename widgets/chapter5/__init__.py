"""Panels of chapter 5: feedback."""
