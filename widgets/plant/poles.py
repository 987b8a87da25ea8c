"""The poles of a design as controls, in pairs, with ranges that fit the plant."""

from typing import Any, Literal, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

import lstheory as ls
from lstheory import plot
from lstheory.display import the_modes_at
from lstheory.linalg.spectrum import not_decaying
from lstheory.plot.style import subscript

from ..canvas import Canvas
from ..controls import choice, slider
from ..pole_pair import COMPLEX, REAL, move_pair, pair
from ..scales import round_number
from ..scene import Controls
from .subject import Subject

Test = Literal["controllability", "observability"]

MOST_MOVED = 6
"""Only the slowest poles get controls, as more would not fit on the screen."""

LEAST_DAMPING, STEPS, NEAR, APART = 0.3, 50, 10, 1.25


class Group(NamedTuple):
    """A pair of poles, or one alone, which has no `kind`. Its sliders move in steps of `size`/`STEPS`."""

    centre: float
    spread: float
    kind: str | None
    size: float = 0

    @property
    def poles(self) -> np.ndarray:
        """Its one or two poles."""
        return pair(self.centre, self.spread, self.kind) if self.kind else np.array([self.centre + 0j])

    def on_steps(self, origin: int) -> "Group":
        """Choose a round size, and move onto the steps that go with it."""
        size = round_number(np.hypot(self.centre - origin, self.spread), (1, 2.5, 5))
        size = 1.0 if origin and size > 0.25 else size  # the whole unit circle, unless the poles crowd around 1
        return Group(_round_to(self.centre, size / STEPS), _round_to(self.spread, size / STEPS), self.kind, size)


class PoleControls:
    """Controls that start at the plant's own poles, pushed left until they decay at the `pace` or faster.

    Those that the `test` says no gain can move stay as they are. Two that would meet part as σ(1 ± j`slope`).
    """

    def __init__(self, subject: Subject, test: Test, pace: float, slope: float) -> None:
        movable, fixed = _movable_and_fixed(subject.sys, test)
        self._subject, self._fixed = subject, fixed
        self._pushed = lambda share: _pushed(subject, movable, share * pace, slope)
        groups = sorted((group.on_steps(subject.origin) for group in self._pushed(1)), key=lambda group: group.size)
        count = int((np.cumsum([len(group.poles) for group in groups]) <= MOST_MOVED).sum())
        self._groups = {str(k + 1) * bool(k): group for k, group in enumerate(groups[:count])}
        self._rest = np.concatenate([fixed, *(group.poles for group in groups[count:])])

    def at_pace(self, share: float) -> np.ndarray:
        """Return the poles for this share of the pace."""
        return np.concatenate([*(group.poles for group in self._pushed(share)), self._fixed])

    def poles(self, values: dict[str, Any]) -> np.ndarray:
        """Return all the poles for these values of the controls."""
        return np.concatenate([*self._moved(values), self._rest])

    def make_controls(self) -> Controls:
        """Return `centre`, `spread` and `kind` for the slowest pair, `centre2` and so on for the next."""
        self._controls, origin = {}, self._subject.origin
        unit, many = "" if origin else " (1/s)", len(self._groups) > 1
        for number, (key, (centre, spread, kind, size)) in enumerate(self._groups.items(), 1):
            k, step = subscript(number) * many, size / STEPS
            what = "a real pole" if not kind else f"centre of pair {number}" if many else "centre of the poles"
            low, high = (_round_to(origin + times * size, step) for times in (-2, 0.4))
            self._controls[f"centre{key}"] = slider(f"σ{k}, {what}{unit}", centre, low, high, step)
            if kind:
                self._controls[f"spread{key}"] = slider(f"d{k}, distance from it{unit}", spread, 0, 2 * size, step)
                label = f"pair {number} is" if many else "the pair is"
                self._controls[f"kind{key}"] = choice(label, [COMPLEX, REAL], int(kind == REAL))
        return dict(sorted(self._controls.items(), key=lambda item: item[0].startswith("kind")))  # a row for each pair

    def add_marks(self, canvas: Canvas, ax: Axes, role: str, label: str) -> None:
        """Mark the poles in the plane, and let those that have controls be dragged."""
        self._marks: list[Line2D] = []
        for key, group in self._groups.items():
            marks = canvas.moving(plot.mark_poles(ax, role, None if key else label))
            names = [f"{name}{key}" for name in ("centre", "spread", "kind")]
            canvas.draggable(marks, move_pair(self._controls, *names) if group.kind else _move_alone(names[0]))
            self._marks.append(marks)
        if self._rest.size:
            plot.mark_poles(ax, role, "fixed", self._rest, marker="+")
        canvas.keep_in_view(ax, "xy", markers=self._marks)

    def move_marks(self, values: dict[str, Any]) -> None:
        """Put the marks at these values of the controls."""
        for marks, poles in zip(self._marks, self._moved(values), strict=True):
            plot.move_poles(marks, poles)

    def _moved(self, values: dict[str, Any]) -> list[np.ndarray]:
        return [
            Group(values[f"centre{key}"], values.get(f"spread{key}", 0), values.get(f"kind{key}")).poles
            for key in self._groups
        ]


def _movable_and_fixed(G: ls.StateSpace, test: Test) -> tuple[np.ndarray, np.ndarray]:
    A, B, lost = (G.A, G.B, "uncontrollable") if test == "controllability" else (G.A.T, G.C.T, "unobservable")
    found = ls.controllability(ls.StateSpace(A, B, dt=G.dt))
    fixed = np.asarray(found.lost_modes, dtype=complex)
    if not found.dimension:
        raise ls.LinearSystemError(f"No pole can be moved: every mode is {lost}. See `{test}(sys)`.")
    if not found.stabilizable:
        stuck = not_decaying(fixed, G.discrete, np.abs(A).max())
        raise ls.LinearSystemError(
            f"No gain gives stable poles: {the_modes_at(stuck if stuck.size else fixed)} {lost} and not stable. "
            f"See `{test}(sys)`."
        )
    reached = A if found else np.linalg.lstsq(found.basis, A @ found.basis)[0]
    return np.linalg.eigvals(reached) + 0j, fixed


def _round_to(value: float, step: float) -> float:
    """Return the nearest multiple of a step, without dust."""
    return float(f"{round(value / step) * step:.12g}")


def _move_alone(name: str) -> Any:
    return lambda _, x, __: {name: x}


def _pushed(subject: Subject, poles: np.ndarray, pace: float, slope: float) -> list[Group]:
    dt = subject.sys.dt
    modes = subject.continuous(poles)
    is_real = np.abs(poles.imag) <= 1e-3 * pace * (dt or 1)  # rounding scatters a repeated pole
    turning = np.where(is_real, 0, np.abs(modes.imag))
    pushed = -np.maximum(np.maximum(np.abs(modes.real), pace), LEAST_DAMPING * turning) + 1j * turning

    def in_plane(s: complex) -> complex:
        return complex(np.round(np.exp(s * dt), 8)) if dt else s

    found: list[tuple[float, float, str | None]]
    found = [(in_plane(s).real, in_plane(s).imag, COMPLEX) for s in pushed[~is_real & (poles.imag > 0)]]
    left, parted = sorted(pushed[is_real].real), 0
    while left:
        slow = left.pop()
        if not left or left[-1] < NEAR * slow:
            found.append((in_plane(slow).real, 0, None))
        elif np.isclose(fast := left.pop(), slow):
            upper = in_plane(slow * (1 - 1j * slope) * APART**parted)
            parted += 1
            found.append((upper.real, abs(upper.imag), COMPLEX))
        else:
            right, far = in_plane(slow).real, in_plane(fast).real
            found.append(((right + far) / 2, (right - far) / 2, REAL))
    return [Group(*group) for group in found]
