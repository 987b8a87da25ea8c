"""Controllability, observability and the minimal realization, by orthogonal staircase forms."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from ..arrays import Array, leading_signs, size_of
from ..display import Result, Row, modes
from ..errors import LinearSystemError
from ..linalg.graded import LARGEST_GRADED
from ..linalg.graded_staircase import stray_caveat
from ..linalg.graded_system import is_graded_channel
from ..linalg.hidden import verified_minimal_part
from ..linalg.indices import controllability_indices
from ..linalg.pencil import relative_degree
from ..linalg.rank import orthonormal_in_units
from ..linalg.scaling import scaled_system
from ..linalg.staircase import staircase
from ..linalg.staircase_form import Staircase
from ..models.common_factors import lowest_terms
from ..models.rational import channel_fraction
from ..models.reading import SystemLike, as_model, as_system
from ..models.state_space import StateSpace
from ..models.transfer import TransferFunction


@dataclass(frozen=True, eq=False, repr=False)
class _Subspace(Result):
    dimension: int
    basis: Array
    lost_modes: Array
    _form: Staircase
    _discrete: bool
    _pair: tuple[Array, Array]

    def __bool__(self) -> bool:
        return not self.lost_modes.size

    @cached_property
    def indices(self) -> tuple[int, ...]:
        """For each input, how many of its columns in b₁ … b_m, Ab₁ … Ab_m, … are independent of all earlier ones.

        They add up to `dimension`. For observability, read the rows c₁ … c_p, c₁A, … of the outputs.
        """
        return controllability_indices(self._form)

    @cached_property
    def caveat(self) -> str:
        """Empty, unless the verdict depends on whether the tiniest entries are meant, or are rounding error."""
        return stray_caveat(*self._pair, self._form, self._discrete)

    @property
    def _lost_part_vanishes(self) -> bool:
        """Only in discrete time can a free motion end, and then only that of modes at 0."""
        return bool(self) or (self._discrete and not self._form.gathered_lost_modes.any())

    def _verdict(self, full: str, in_finite_time: str, weaker: str, weaker_holds: bool) -> str:
        if self:
            return f"{full.capitalize()}: dimension {self.dimension} of {self.dimension}"
        if self._lost_part_vanishes:
            weaker, weaker_holds = in_finite_time, True
        rest = f"but {weaker}" if weaker_holds else f"and not {weaker}"
        verdict = f"Not {full}, {rest}: dimension {self.dimension} of {len(self.basis)}"
        return f"{verdict}. {self.caveat}" if self.caveat else verdict

    def _rows(self) -> list[Row]:
        return [] if self else [Row("lost modes", modes(self._form.gathered_lost_modes))]


@dataclass(frozen=True, eq=False, repr=False)
class Controllability(_Subspace):
    """True if controllable. `basis` spans the controllable subspace; `lost_modes` no feedback moves."""

    stabilizable: bool

    @property
    def to_origin(self) -> bool:
        """Whether every state can be driven to 0. In discrete time that allows lost modes at 0, unlike reachability."""
        return self._lost_part_vanishes

    def _heading(self) -> str:
        full = "reachable" if self._discrete else "controllable"
        return self._verdict(full, "controllable to the origin", "stabilizable", self.stabilizable)


@dataclass(frozen=True, eq=False, repr=False)
class Observability(_Subspace):
    """True if observable. `basis` spans the complement of the unobservable subspace, of the `lost_modes`."""

    detectable: bool

    @property
    def constructible(self) -> bool:
        """Whether past inputs and outputs fix the present state. In discrete time that allows lost modes at 0."""
        return self._lost_part_vanishes

    def _heading(self) -> str:
        return self._verdict("observable", "constructible", "detectable", self.detectable)


def controllability(sys: SystemLike) -> Controllability:
    """Find the range of [B, AB, …, Aⁿ⁻¹B] without forming that matrix. In discrete time this is reachability.

    >>> controllability(([[-1, 0], [0, -2]], [1, 0]))
    Not controllable, but stabilizable: dimension 1 of 2
      lost modes = -2
    >>> controllability(StateSpace([[1, 1], [0, 0]], [1, 0], dt=1))
    Not reachable, but controllable to the origin: dimension 1 of 2
      lost modes = 0
    """
    G = as_system(sys)
    return Controllability(*_reached(G.A, G.B, G.discrete))


def observability(sys: SystemLike) -> Observability:
    """Find the row space of [C; CA; …; CAⁿ⁻¹], as the controllable subspace of (Aᵀ, Cᵀ)."""
    G = as_system(sys)
    return Observability(*_reached(G.A.T, G.C.T, G.discrete))


def _reached(
    A: Array, B: Array, discrete: bool
) -> tuple[int, Array, Array, Staircase, bool, tuple[Array, Array], bool]:
    form = staircase(A, B)
    basis = orthonormal_in_units(form.Z[:, : form.dimension], form.units)
    return (
        form.dimension,
        basis * leading_signs(basis),
        form.lost_modes,
        form,
        discrete,
        (A, B),
        not form.lost_unstable(discrete).size,
    )


def minimal_realization(sys: SystemLike) -> StateSpace:
    """Return a controllable and observable model with the same transfer matrix."""
    G, written = as_system(sys), as_model(sys)
    # Realizing a graded fraction can round away the small coefficients of its numerator.
    is_fraction = isinstance(written, TransferFunction) and is_graded_channel(G.A, G.B, G.C, G.D)
    if not is_fraction and (part := verified_minimal_part(G.A, G.B, G.C, G.D)):
        return _with_relative_degree(G, StateSpace(*part, G.D, G.dt))
    if G.D.shape != (1, 1):
        return G
    # Modes that span many decades do not survive a rotation, but polynomials keep each coefficient to its own size.
    fraction = written if isinstance(written, TransferFunction) else channel_fraction(G, cancel=False)
    smaller = lowest_terms(fraction).to_state_space()
    return smaller if smaller.n_states < G.n_states else G


def _with_relative_degree(G: StateSpace, minimal: StateSpace) -> StateSpace:
    """Return `minimal`, or a companion form if its rounding errors have brought in zeros from infinity."""
    if G.D.shape != (1, 1) or not 1 < minimal.n_states < G.n_states <= LARGEST_GRADED:
        return minimal
    if (delay := _delay(G)) > 1 and _delay(minimal) != delay:
        with suppress(LinearSystemError):
            if (companion := channel_fraction(G, cancel=True).to_state_space()).n_states == minimal.n_states:
                return companion
    return minimal


def _delay(G: StateSpace) -> int:
    A, B, C = scaled_system(G.A, G.B, G.C)
    return relative_degree(A / (size_of(A) or 1.0), B[:, 0], C[0], G.D.item()) or 0
