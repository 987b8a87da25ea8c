"""The exercises of chapter 4."""

from ..problem import Template

EXERCISES: list[Template] = []
