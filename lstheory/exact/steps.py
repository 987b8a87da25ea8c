"""A worked answer: its value, and the steps that led to it."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

import sympy as sp

from .field import Field
from .printing import Chain, plain, written

MOST_OPEN_STEPS = 8
MOST_OPEN_CHARACTERS = 3500
"""A working with more steps, or more LaTeX, is folded in a notebook."""


class Equation(NamedTuple):
    """`name = value`, or another `relation`. The name is LaTeX, and may be empty."""

    typeset_name: str
    value: Any
    relation: str = "="

    @property
    def name(self) -> str:
        """The name as plain text, without the formula that may follow it."""
        return plain(self.typeset_name.partition(" = ")[0])

    def text(self) -> str:
        """Write the equation on one line, a matrix by rows."""
        return plain(f"{self.typeset_name} {self.relation} ") * bool(self.name) + written(self.value, typeset=False)

    def latex(self) -> str:
        """Typeset the equation, without the characters that Markdown would take for HTML."""
        text = f"{self.typeset_name} {self.relation} " * bool(self.name) + written(self.value, typeset=True)
        return text.replace("<", r"\lt ").replace(">", r"\gt ")


@dataclass(frozen=True, repr=False)
class Step:
    """A short `reason`, and the `equations` that one would write beside it."""

    reason: str
    equations: tuple[Equation, ...]

    def __repr__(self) -> str:
        return "\n     ".join([self.reason, *(equation.text() for equation in self.equations)])

    def _repr_markdown_(self) -> str:
        formulas = " &emsp;&emsp; ".join(rf"$\displaystyle{{{equation.latex()}}}$" for equation in self.equations)
        return f"{self.reason}\n\n{formulas}".rstrip()


def step(reason: str, *equations: tuple[Any, ...]) -> Step:
    """Make a step from (name, value) pairs. The reason is ours: whatever the user gave goes in an equation."""
    return Step(reason, tuple(Equation(*equation) for equation in equations))


def assumptions(numbers: Field) -> list[Step]:
    """Return the note that an answer in symbols needs, if its working has divided by any."""
    return nonzero(numbers.divisors)


def nonzero(divisors: list[sp.Expr]) -> list[Step]:
    """Return the note that these are assumed not to be zero, if there are any."""
    lines = [("", Chain([divisor, 0], r"\ne")) for divisor in divisors]
    return [step("This is for general values of the symbols. It assumes that", *lines)] * bool(lines)


def delays_note(delays: list[sp.Expr]) -> list[Step]:
    """Return the note that delays in symbols are assumed to be positive, if there are any."""
    lines = [("", Chain([delay, 0], r"\gt")) for delay in delays if not delay.is_nonnegative]
    return [step("This assumes that each delay is positive.", *lines)] * bool(lines)


class Steps(tuple[Step, ...]):
    """The steps of a working. By themselves they display unfolded."""

    def __repr__(self) -> str:
        return "\n".join(f"{k}. {step!r}" for k, step in enumerate(self, 1))

    def paragraphs(self) -> list[str]:
        """Return each step, numbered, in Markdown."""
        return [f"**{k}.** {step._repr_markdown_()}" for k, step in enumerate(self, 1)]

    def _repr_markdown_(self) -> str:
        return "\n\n".join(self.paragraphs())


@dataclass(frozen=True, repr=False)
class Worked:
    """An exact `value`, the `steps` of its computation in the order of the paper, and `notes` on when it holds."""

    title: str
    value: Any
    steps: Any
    notes: Any = field(default=(), kw_only=True)

    CLOSING_STEPS: ClassVar[int] = 1
    """How many steps hold the answer, and so are never folded away."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "steps", Steps(self.steps))
        object.__setattr__(self, "notes", tuple({repr(note): note for note in self.notes}.values()))

    def __repr__(self) -> str:
        return "\n".join([self.title, repr(self.steps), *(f"Note. {note!r}" for note in self.notes)])

    def _repr_markdown_(self) -> str:
        parts = self.steps.paragraphs()
        early, closing = parts[: -self.CLOSING_STEPS], parts[-self.CLOSING_STEPS :]
        if early and (len(parts) > MOST_OPEN_STEPS or sum(map(len, early)) > MOST_OPEN_CHARACTERS):
            span = f"steps 1 to {len(early)}" if len(early) > 1 else "step 1"
            early = [f"<details><summary>Show {span}</summary>", *early, "</details>"]
        notes = (f"**Note.** {note._repr_markdown_()}" for note in self.notes)
        return "\n\n".join([f"**{self.title}**", *early, *closing, *notes])
