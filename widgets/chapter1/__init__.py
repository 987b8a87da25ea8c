"""The panels of chapter 1, Mathematics."""
