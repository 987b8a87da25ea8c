"""The poles of a design as controls, in pairs, with ranges that fit the plant."""

from numbers import Real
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
from ..sliders import NOT_NEGATIVE
from .pole_box import PoleBox, parse_poles
from .subject import Subject

Test = Literal["controllability", "observability"]

MOST_MOVED = 6
"""Only the slowest poles get sliders, as more would not fit on the screen. The others share a box."""

LEAST_DAMPING, STEPS, NEAR, APART, FAR = 0.3, 50, 10, 1.25, 30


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

    def sized(self, origin: int, otherwise: float = 1) -> "Group":
        """Choose a round size."""
        size = round_number(np.hypot(self.centre - origin, self.spread) or otherwise, (1, 2.5, 5))
        return self._replace(size=1.0 if origin and size > 0.25 else size)  # the unit circle, unless they crowd at 1

    def on_steps(self, origin: int) -> "Group":
        """Choose a round size, and move onto the steps that go with it."""
        size = self.sized(origin).size
        return Group(_round_to(self.centre, size / STEPS), _round_to(self.spread, size / STEPS), self.kind, size)


class PoleControls:
    """Controls that start at the plant's own poles, pushed left until they decay at the `pace` or faster.

    Those that the `test` says no gain can move stay as they are. Two that would meet part as σ(1 ± j`slope`).
    A `tuning` of the subject that sets as many poles as can move takes the place of that start.
    """

    def __init__(self, subject: Subject, test: Test, pace: float, slope: float) -> None:
        movable, fixed = _movable_and_fixed(subject.sys, test)
        self._subject, self._fixed = subject, fixed
        self._pushed = lambda share: _pushed(subject, movable, share * pace, slope)
        self._far = FAR * pace if subject.own and not subject.origin else np.inf
        starts = (each.sized(0) if self._is_far(each) else each.on_steps(subject.origin) for each in self._pushed(1))
        groups = sorted(starts, key=lambda group: group.size)
        count = int((np.cumsum([len(group.poles) for group in groups]) <= MOST_MOVED).sum())
        others = np.concatenate([np.empty(0, complex), *(group.poles for group in groups[count:])])
        groups, self._others = _tuned(subject, len(movable)) or (groups[:count], others)
        self._groups = {_key(k): group for k, group in enumerate(groups)}

    def at_pace(self, share: float) -> np.ndarray:
        """Return the poles for this share of the pace."""
        return np.concatenate([*(group.poles for group in self._pushed(share)), self._fixed])

    def poles(self, values: dict[str, Any]) -> np.ndarray:
        """Return all the poles for these values of the controls."""
        # Cut to the digits that a listing shows: with several inputs, the last bit can change which gain is chosen.
        return np.array([complex(f"{pole:.15g}") for pole in np.concatenate([*self._moved(values), self._fixed])])

    def slower(self, poles: np.ndarray, others: np.ndarray) -> bool:
        """Tell whether one list, from `poles` or `at_pace`, decays more slowly than another. Fixed poles aside."""
        one, other = (self._subject.decay(each[: len(each) - len(self._fixed)]) for each in (poles, others))
        return one < other * (1 - 1e-9)

    def make_settings(self) -> Controls:
        """Return the box `other_poles`, if some have no slider."""
        return {"other_poles": PoleBox(self._others)} if self._others.size else {}

    def make_controls(self) -> Controls:
        """Return `centre`, `spread` and `kind` for the slowest pair, `centre2` and so on for the next."""
        self._controls, origin = {}, self._subject.origin
        unit, many = "" if origin else " (1/s)", len(self._groups) > 1
        for number, (key, (centre, spread, kind, size)) in enumerate(self._groups.items(), 1):
            k, step = subscript(number) * many, size / STEPS
            what = "a real pole" if not kind else f"centre of pair {number}" if many else "centre of the pair"
            low, high = (_round_to(origin + times * size, step) for times in (-2, 0.4))
            low, high = min(low, _round_to(centre - step, step)), max(high, _round_to(centre + step, step))
            if self._is_far(self._groups[key]):
                low, high = (end + centre - _round_to(centre, step) for end in (low, high))
            self._controls[f"centre{key}"] = slider(f"σ{k}, {what}{unit}", centre, low, high, step)
            if kind:
                label, most = f"d{k}, distance from it{unit}", max(2 * size, _round_to(spread + step, step))
                self._controls[f"spread{key}"] = slider(label, spread, 0, most, step, NOT_NEGATIVE)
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
        if self._others.size:
            self._marks.append(canvas.moving(plot.mark_poles(ax, role, None)))
        if self._fixed.size:
            plot.mark_poles(ax, role, "fixed", self._fixed, marker="+")
        canvas.keep_in_view(ax, "xy", markers=self._marks)

    def move_marks(self, values: dict[str, Any]) -> None:
        """Put the marks at these values of the controls."""
        for marks, poles in zip(self._marks, self._moved(values), strict=True):
            plot.move_poles(marks, poles)

    def _is_far(self, group: Group) -> bool:
        """A very fast real pole stays exactly where it is, since moving it onto a step would take a huge gain."""
        return not group.kind and group.centre < -self._far

    def _moved(self, values: dict[str, Any]) -> list[np.ndarray]:
        typed = [np.array(parse_poles(values["other_poles"]))] if self._others.size else []
        return [_group(values, key).poles for key in self._groups] + typed


def _key(index: int) -> str:
    return str(index + 1) * bool(index)


def _group(values: dict[str, Any], key: str) -> Group:
    kind = values.get(f"kind{key}", COMPLEX) if f"spread{key}" in values else None
    return Group(values[f"centre{key}"], values.get(f"spread{key}", 0), kind)


def _tuned(subject: Subject, count: int) -> tuple[list[Group], np.ndarray] | None:
    """Return the groups and the other poles of the subject's tuning, if it sets just this many."""
    values, groups = subject.tuning or {}, list[Group]()
    while f"centre{_key(len(groups))}" in values:
        group = _group(values, _key(len(groups)))
        numeric = all(isinstance(each, Real) and abs(float(each)) < 1e100 for each in group[:2])
        if not (numeric and isinstance(group.kind, str | None) and group.kind in (COMPLEX, REAL, None)):
            return None
        groups.append(group.sized(subject.origin, subject.rate * (subject.sys.dt or 1)))
    try:
        others = np.array(parse_poles(str(values.get("other_poles", ""))), dtype=complex)
    except ls.LinearSystemError:
        return None
    paired = np.array_equal(np.sort_complex(others), np.sort_complex(others.conj()))
    fits = groups and paired and sum(len(group.poles) for group in groups) + len(others) == count
    return (groups, others) if fits else None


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
