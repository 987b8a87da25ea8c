"""A worked answer: its value, and the steps that led to it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import sympy as sp

from .algebra import factored


class Equation(NamedTuple):
    """`name = value`, with the name written once for a terminal and once in LaTeX."""

    name: str
    typeset_name: str
    value: Any

    def text(self) -> str:
        """Write the equation on one line, a matrix by rows."""
        if isinstance(self.value, sp.MatrixBase):
            rows = ("  ".join(sp.sstr(entry).replace(" ", "") for entry in row) for row in self.value.tolist())
            return f"{self.name} = [{'; '.join(rows)}]"
        return f"{self.name} = {_expression(self.value, sp.sstr)}"

    def latex(self) -> str:
        """Typeset the equation. A symbol's name is the user's text, so it cannot end the formula or add HTML."""
        body = _expression(self.value, lambda value: sp.latex(value, imaginary_unit="j"))
        for character, harmless in (("<", r"\lt "), (">", r"\gt "), ("$", ""), ("\n", " "), ("\r", " ")):
            body = body.replace(character, harmless)
        return f"{self.typeset_name} = " + body.rstrip("\\")


def _expression(value: Any, write: Callable[[Any], str]) -> str:
    """Write a polynomial by descending powers of its own variable."""
    if not isinstance(value, sp.Poly):
        return write(value)
    terms = [write(factored(coefficient) * value.gen**power) for (power,), coefficient in value.terms()]
    return " + ".join(terms).replace("+ - ", "- ").replace("+ -", "- ")


@dataclass(frozen=True, repr=False)
class Step:
    """A short `reason`, and the `equations` that one would write beside it."""

    reason: str
    equations: tuple[Equation, ...]

    def __repr__(self) -> str:
        return "\n     ".join([self.reason, *(equation.text() for equation in self.equations)])

    def _repr_markdown_(self) -> str:
        return f"{self.reason}\n\n" + " &emsp;&emsp; ".join(f"${{{e.latex()}}}$" for e in self.equations)


@dataclass(frozen=True, repr=False)
class Worked:
    """An exact `value`, and the `steps` of its computation in the order of the paper."""

    title: str
    value: Any
    steps: tuple[Step, ...]

    def __repr__(self) -> str:
        return "\n".join([self.title, *(f"{k}. {step!r}" for k, step in enumerate(self.steps, 1))])

    def _repr_markdown_(self) -> str:
        steps = (f"**{k}.** {step._repr_markdown_()}" for k, step in enumerate(self.steps, 1))
        return "\n\n".join([f"**{self.title}**", *steps])
