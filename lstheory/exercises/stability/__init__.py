"""The exercises of chapter 3."""

from ..problem import Template

EXERCISES: list[Template] = []
