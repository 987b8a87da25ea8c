"""Panels of chapter 2: models."""
