"""Panels of chapter 4: controllability and observability."""
