"""The exercises of chapter 2."""

from ..problem import Template

EXERCISES: list[Template] = []
