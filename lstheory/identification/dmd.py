"""Dynamic mode decomposition with control, on a state made of delayed samples."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..arrays import Array, MatrixLike, leading_signs, unit_columns
from ..checks import as_positive, as_whole_number
from ..display import Result, Row, counted, modes, number
from ..errors import LinearSystemError
from ..limits import require_samples, require_states
from ..linalg.spectrum import eigenvalues
from ..models.state_space import StateSpace
from ..response.signal_norms import as_samples

DATA_ROUNDING = 1e-13
"""A direction of the data this small beside the largest is rounding error, and is not regressed on."""

VISIBLE = 1e-12
"""A singular value this small, beside the outputs' peaks or the largest one, is no state."""

NEGLIGIBLE = 1e-10
"""A feedthrough, a prediction error or a direction of the input this small, beside the signals' peaks, counts as 0."""

MOST_GROWTH = 1e7
"""An unstable response that grows by more than this over the record drowns the input and the other modes."""


@dataclass(frozen=True, eq=False, repr=False)
class DelayModel(Result):
    """A discrete `system` identified from samples, and its `poles`.

    The `singular_values` are the rms sizes of the candidate states, largest first, with each output in units
    of its peak and rounding error set to 0. `prediction_error` is the rms error in y(k+1), when the model takes
    one step from the state x(k) that the data give, as a share of the rms of y.
    """

    system: StateSpace
    poles: Array
    singular_values: Array
    prediction_error: float

    @property
    def rank(self) -> int:
        """The number of states that were kept."""
        return self.system.n_states

    @property
    def stable(self) -> bool:
        """Whether every pole lies inside the unit circle. Nothing in the method sees to that."""
        return bool((np.abs(self.poles) < 1).all())

    def _heading(self) -> str:
        return f"Delay-embedded DMD of rank {self.rank}"

    def _rows(self) -> list[Row]:
        sizes, error = self.singular_values, self.prediction_error
        return [
            Row("poles", modes(self.poles)),
            Row("singular values", modes(sizes, 4)),
            Row("one-step prediction error", number(error * (error > NEGLIGIBLE), 4)),
        ]


def delay_dmd(
    u: MatrixLike | None,
    y: MatrixLike,
    delays: int,
    rank: int | None = None,
    dt: float = 1,
    *,
    past_inputs: bool = True,
) -> DelayModel:
    """Identify x(k+1) = Ax(k) + Bu(k), y(k) = Cx(k) + Du(k) from one record, begun in any state.

    u and y have a row for each instant, and u is None for free motion. The last `delays` outputs and inputs
    fix the state, if `delays` is at least the order; with several outputs fewer may do. From them least squares
    predicts the next `delays` outputs under no further input. The `rank` leading principal components of
    these predictions are the state x, and a second least squares gives A, B, C and D.

    So `rank` is the order of the model. Clean data have as many nonzero `singular_values` as the system has
    states that show in them, and by default all these are kept. Noise makes every one nonzero: then choose the
    rank at their gap, and use several times as many delays, which averages out the bias that noise causes.

    With `past_inputs=False` the state is made of the last outputs alone and D = 0, as in the notes. That is exact
    only if no earlier input than u(k) enters y(k+1). Otherwise the poles are biased, even on clean data.
    Without an input, the two are the same.

    >>> delay_dmd([1, 0, 0, 1, 1, 0], [0, 1, 0.5, 0.25, 1.125, 1.5625], delays=1).poles.real.round(9)
    array([0.5])
    """
    outputs = as_samples(y, "y")
    inputs = np.zeros((len(outputs), 0)) if u is None else as_samples(u, "u", len(outputs))
    d, dt = as_whole_number(delays, "delays", 1), as_positive(dt, "The sample time dt")
    _require_samples(len(outputs), inputs.shape[1], outputs.shape[1], d)
    width = d * (inputs.shape[1] + outputs.shape[1])
    require_states(width, f"The state of {counted(d, 'delay')}")
    require_samples(len(outputs), width, "The delayed record")
    (U, input_units), (Y, output_units) = unit_columns(inputs), unit_columns(outputs)

    # Free motion needs no prediction: its runs of outputs are states already, back to the first instant.
    past_inputs = past_inputs and U.size > 0
    # Row k of the candidates belongs to the instant `first` + k, and the last row to the end of the record.
    candidates, first = (_free_future(U, Y, d), d) if past_inputs else (_windows(Y, d), d - 1)
    _, sizes, directions = np.linalg.svd(candidates / np.sqrt(len(candidates)), full_matrices=False)
    sizes[sizes <= VISIBLE * max(sizes[0], 1.0)] = 0.0
    r = _choose_rank(rank, sizes, d)
    _require_excitation(U, d, r)
    basis = directions[:r].T
    X = candidates @ (basis * leading_signs(basis))

    now = slice(first, first + len(X) - 1)
    present = np.hstack([X[:-1], U[now]])
    dynamics = _regress(present, X[1:])
    if past_inputs:
        readout = _regress(present, Y[now])
    else:
        readout = np.hstack([_regress(X, Y[first:]), np.zeros((Y.shape[1], U.shape[1]))])
    A, B, C, D = dynamics[:, :r], dynamics[:, r:], readout[:, :r], readout[:, r:]
    D = np.where(np.abs(D) > NEGLIGIBLE, D, 0.0)
    later = slice(first + 1, None)
    miss = Y[later] - (present @ dynamics.T)[: len(Y[later])] @ C.T - U[later] @ D.T

    units = output_units[:, None]
    system = StateSpace(A, B / input_units, C * units, D * units / input_units, dt)
    model = DelayModel(system, eigenvalues(A), sizes, float(np.linalg.norm(miss) / (np.linalg.norm(Y[later]) or 1.0)))
    _require_moderate_growth(model, Y, d)
    return model


def _windows(signal: Array, length: int) -> Array:
    """Return a row for each run of `length` samples, oldest first: a Hankel matrix."""
    runs = sliding_window_view(signal, length, axis=0).transpose(0, 2, 1)
    return runs.reshape(len(runs), length * signal.shape[1])


def _regress(causes: Array, effects: Array) -> Array:
    """Return the M of least norm among those that best give effect = M cause in each row."""
    return np.linalg.lstsq(causes, effects, rcond=DATA_ROUNDING)[0].T


def _free_future(U: Array, Y: Array, d: int) -> Array:
    """Predict, from each d samples, the d outputs that would follow if the input stopped.

    The samples themselves would make a state too, but one whose past inputs add d poles that the system lacks.
    """
    m, p = U.shape[1], Y.shape[1]
    past = _windows(np.hstack([Y, U]), d)
    predictor = _regress(np.hstack([past[:-1], U[d:]]), Y[d:])[:, : past.shape[1]]
    window, future = np.eye(past.shape[1]), []
    for _ in range(d):
        future.append(predictor @ window)
        window = np.vstack([window[p + m :], future[-1], np.zeros((m, past.shape[1]))])
    return past @ np.vstack(future).T


def _choose_rank(rank: int | None, sizes: Array, d: int) -> int:
    visible = int(np.count_nonzero(sizes))
    r = visible if rank is None else as_whole_number(rank, "rank", 0)
    if r > len(sizes):
        raise LinearSystemError(
            f"With {counted(d, 'delay')} there is room for only {counted(len(sizes), 'state')}, not {r}. "
            "Use more delays, or a lower rank."
        )
    if r > visible:
        raise LinearSystemError(
            f"The data show only {counted(visible, 'state')}: the other singular values are zero, so a model "
            f"of rank {r} would fit poles to rounding error. Use a rank of at most {visible}."
        )
    return r


def _require_samples(count: int, m: int, p: int, d: int) -> None:
    if p == 0:
        raise LinearSystemError("y has no columns. A model needs at least one output.")
    needed = d + d * (m + p) + m
    if count < needed:
        raise LinearSystemError(
            f"With {counted(m, 'input')}, {counted(p, 'output')} and {counted(d, 'delay')}, the record needs at least "
            f"{needed} samples, a row for each, but it has {count}. Record for longer, or use fewer delays."
        )


def _require_excitation(U: Array, d: int, r: int) -> None:
    """Two models that agree on the record are the same if the input's runs of d + r + 1 samples span all such runs."""
    m, length = U.shape[1], d + r + 1
    if m == 0:
        return
    if len(U) < (needed := (m + 1) * length - 1):
        raise LinearSystemError(
            f"To determine {counted(r, 'state')} with {counted(d, 'delay')}, the record needs at least {needed} "
            f"samples, but it has {len(U)}. Record for longer, or use fewer delays."
        )
    found = int(np.linalg.matrix_rank(_windows(U, length), rtol=NEGLIGIBLE))
    if found < m * length:
        raise LinearSystemError(
            f"The input does not excite the system enough to determine a model: its runs of {length} samples span "
            f"only {found} of {m * length} dimensions. A constant gives 1, and each sinusoid 2. Use a richer input, "
            "such as independent random values in each channel, or fewer delays. For free motion, pass u=None."
        )


def _require_moderate_growth(model: DelayModel, Y: Array, d: int) -> None:
    peaks = np.maximum.accumulate(np.abs(Y).max(axis=1))
    if model.stable or not peaks.any():
        return
    early = peaks[peaks > 0][: 2 * d + 1][-1]
    if peaks[-1] > MOST_GROWTH * early:
        raise LinearSystemError(
            f"The response is unstable and grows {number(peaks[-1] / early, 2)} times, so all but its fastest mode "
            f"is lost in rounding. Use only the first {int((peaks <= np.sqrt(MOST_GROWTH) * early).sum())} samples."
        )
