"""The exercises of chapter 1."""

from .equations import elimination, kernel_basis

EXERCISES = [elimination, kernel_basis]
