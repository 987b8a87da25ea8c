"""The exercises of chapter 5."""

from ..problem import Template

EXERCISES: list[Template] = []
