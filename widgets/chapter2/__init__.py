"""The panels of chapter 2, Models."""
