"""An exercise as a student meets it: the problem, the check, the hints and the solution."""

from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from ..errors import LinearSystemError
from ..exact.printing import plain
from ..exact.steps import Equation, Worked
from .answer import Answer
from .draw import Draw, Unsuitable
from .problem import Mistake, Problem, Template
from .reading import DIGITS, Unanswered

MOST_DRAWS = 2000
ROUGH_DIGITS = 2
GREEK = ("alpha", "beta", "gamma", "lambda", "omega", "sigma", "theta", "zeta", "Phi", "Psi")


@dataclass(frozen=True, repr=False)
class Mark:
    """True if the answer is `correct`. The `message` is plain text."""

    correct: bool
    message: str
    answered: bool = True

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return ("✓ " if self.correct else "✗ " if self.answered else "") + self.message

    def _repr_html_(self) -> str:
        colour = "#009E73" if self.correct else "#D55E00" if self.answered else "#b0b0b0"
        # The classes keep MathJax away from a student's dollar signs.
        style = f'class="mathjax_ignore tex2jax_ignore" style="border-left: 4px solid {colour}; padding-left: 8px"'
        return f"<div {style}>{escape(repr(self))}</div>"


@dataclass(frozen=True, repr=False)
class Hint:
    """One hint, in Markdown."""

    text: str

    def __repr__(self) -> str:
        return _as_plain_text(self.text)

    def _repr_markdown_(self) -> str:
        return self.text


class Exercise:
    """One variant of an exercise. Its `data` are attributes too, as in `problem.A`."""

    def __init__(self, name: str, variant: int, chapter: int, template: Template) -> None:
        self.name, self.variant, self.chapter = name, variant, chapter
        self.section, self.title, self._hints_given = template.section, template.title, 0
        draw = Draw(name, variant)
        for _ in range(MOST_DRAWS):
            try:
                self.problem: Problem = template.pose(draw)
            except Unsuitable:
                continue
            # With some numbers a mistake gives the right answer, or looks like another.
            if all(self.check(mistake.example).message == mistake.message for mistake in self.problem.mistakes):
                return
        raise RuntimeError(f"The exercise {name} draws no suitable numbers.")

    @property
    def data(self) -> dict[str, Any]:
        """The given matrices and numbers, by name."""
        return {name: getattr(value, "as_immutable", lambda v=value: v)() for name, value in self.problem.data.items()}

    def __getattr__(self, name: str) -> Any:
        if "problem" in vars(self) and name in self.problem.data:
            return self.data[name]
        raise AttributeError(f"The exercise has no {name!r}. See its `.data`.")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.problem.data]

    def check(self, answer: Any = ...) -> Mark:
        """Mark an answer by the property that defines it, so that every correct one passes."""
        form = self.problem.form
        try:
            with np.errstate(all="ignore"):
                given = Answer(form, answer)
        except Unanswered:
            return Mark(
                False, "Not answered yet. Put your answer in place of the dots, and run this cell again.", False
            )
        except LinearSystemError as unreadable:
            return Mark(False, f"Answer with {form.wanted}. {unreadable}".replace("`", ""))
        fault = self._fault(given)
        if fault is None:
            return Mark(True, "Correct.")
        for mistake in self.problem.mistakes:
            if self._is_made(mistake, given):
                return Mark(False, mistake.message)
        if self._fault(Answer(form, answer, ROUGH_DIGITS)) is None:
            fault += f" It is close, though. If you have rounded, keep {DIGITS} significant digits."
        return Mark(False, fault)

    def _fault(self, given: Answer) -> str | None:
        try:
            with np.errstate(all="ignore"):
                return self.problem.fault(given)
        except LinearSystemError as refusal:
            return str(refusal).replace("`", "")
        except np.linalg.LinAlgError:
            return "That cannot be right: it makes a matrix singular that must be invertible."

    def _is_made(self, mistake: Mistake, given: Answer) -> bool:
        form = self.problem.form
        try:
            with np.errstate(all="ignore"):
                if mistake.undo:
                    return self._fault(given.changed(mistake.undo)) is None
                if mistake.test:
                    return mistake.test(given)
                return given.equals(form.fingerprint(Answer(form, mistake.example).value), of=form.fingerprint)
        except (LinearSystemError, np.linalg.LinAlgError):
            return False

    def hint(self) -> Hint:
        """Give the next hint. After the last, give them all again."""
        hints, self._hints_given = self.problem.hints, self._hints_given + 1
        if self._hints_given <= len(hints):
            return Hint(f"**Hint {self._hints_given} of {len(hints)}.** {hints[self._hints_given - 1]}")
        again = (f"**Hint {place}.** {hint}" for place, hint in enumerate(hints, 1))
        return Hint("\n\n".join([*again, "There are no more. `.solution()` shows the whole working."]))

    def solution(self) -> Worked:
        """Work this variant step by step. Its `.value` passes the check."""
        return self.problem.solution()

    def _paragraphs(self, given: str) -> str:
        form, variant = self.problem.form, f", variant {self.variant}" if abs(self.variant) < 10**30 else ""
        precision = f" Be exact, or keep {DIGITS} significant digits." * form.has_numbers
        where = "the whole chapter" if self.section == "all" else f"section {self.section}"
        parts = [f"**{self.title}** ({where}{variant})", self.problem.question, given]
        return "\n\n".join(filter(None, [*parts, f"Answer with {form.wanted}.{precision}"]))

    def _equations(self) -> list[Equation]:
        return [Equation(_typeset(name), value) for name, value in self.problem.data.items()]

    def _repr_markdown_(self) -> str:
        return self._paragraphs(" &emsp;&emsp; ".join(rf"$\displaystyle{{{e.latex()}}}$" for e in self._equations()))

    def __repr__(self) -> str:
        return _as_plain_text(self._paragraphs("\0")).replace("\0", "\n".join(e.text() for e in self._equations()))


def _typeset(name: str) -> str:
    """Write x0 as x₀, omega as ω, and a word upright."""
    stem = name.rstrip("0123456789")
    letter = "\\" + stem if stem in GREEK else stem if len(stem) == 1 else rf"\text{{{stem.replace('_', ' ')}}}"
    return letter + f"_{{{name[len(stem) :]}}}" * (stem != name)


def _as_plain_text(markdown: str) -> str:
    pieces = markdown.replace("**", "").replace("`", "").split("$")
    return "".join(plain(piece) if place % 2 else piece for place, piece in enumerate(pieces))
