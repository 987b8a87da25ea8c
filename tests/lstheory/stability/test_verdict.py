"""Verdicts on matrices that are built from a known Jordan form, and then disguised."""

import numpy as np
import pytest
from scipy.linalg import block_diag

import lstheory as ls
from tests.coordinates import rotated
from tests.peer import assert_same_roots


def jordan(value, size):
    a, b = value.real, value.imag
    cell = np.array([[a, b], [-b, a]] if b else [[a]])
    return np.kron(np.eye(size), cell) + np.kron(np.eye(size, k=1), np.eye(len(cell)))


def turned(A, seed=0):
    Z = np.linalg.qr(np.random.default_rng(seed).standard_normal(A.shape))[0]
    return Z.T @ A @ Z


def disguises(A):
    units = np.logspace(-4, 4, len(A))
    for M in (A, *(turned(A, seed) for seed in range(4))):
        yield from (M, M * units / units[:, None], M * units[:, None] / units)
    T = np.random.default_rng(1).standard_normal(A.shape) + 2 * np.eye(len(A))
    yield np.linalg.solve(T, A @ T)


TURN = np.exp(0.7j)
CASES = [
    ([(-1, 6), (-0.5 + 2j, 2)], False, "asymptotically stable", "left half-plane"),
    ([(0, 1), (-1, 7)], False, "stable", "the mode at 0 has a Jordan block of size 1"),
    ([(0, 1), (0, 1), (-1, 5)], False, "stable", "the mode at 0 has 2 Jordan blocks of size 1"),
    ([(2j, 1), (2j, 1), (0, 1), (-3, 1)], False, "stable", "the modes at ±2j each have 2 Jordan blocks of size 1"),
    ([(1j, 1), (1.000001j, 1)], False, "stable", "each have a Jordan block of size 1"),
    ([(0, 2)], False, "unstable", "size 2, so some motion grows like t."),
    ([(0, 3), (0, 1), (-1, 2)], False, "unstable", "2 Jordan blocks of size 3, 1"),
    ([(2j, 2), (-1, 1)], False, "unstable", "the modes at ±2j each have a Jordan block of size 2"),
    ([(1j, 3), (0, 1)], False, "unstable", "t to the power 2"),
    ([(1, 8), (0, 2)], False, "unstable", "right half-plane"),
    ([(1e-9, 1), (-1, 1)], False, "unstable", "right half-plane"),
    ([(-1e-9, 1), (-1, 1)], False, "asymptotically stable", "the slowest is at -1e-09"),
    ([(0, 6), (0.5, 2)], True, "asymptotically stable", "inside the unit circle"),
    ([(1, 1), (1, 1), (-1, 1), (-1, 1), (0, 4)], True, "stable", "the modes at 1, -1 each have 2 Jordan blocks"),
    ([(TURN, 1), (TURN, 1)], True, "stable", "2 Jordan blocks of size 1"),
    ([(TURN, 2), (0.2, 1)], True, "unstable", "size 2, so some motion grows like k."),
    ([(-1, 3), (1, 1)], True, "unstable", "the mode at -1 has a Jordan block of size 3"),
    ([(-1.1, 1), (1, 1)], True, "unstable", "the mode at -1.1 is outside the unit circle"),
]


@pytest.mark.parametrize(("blocks", "discrete", "verdict", "phrase"), CASES)
def test_the_verdict_is_that_of_the_jordan_form_in_any_coordinates(blocks, discrete, verdict, phrase):
    for A in disguises(block_diag(*(jordan(*block) for block in blocks))):
        for speed in (1,) if discrete else (1e-9, 1e9, 1):
            found = ls.classify_stability(speed * A, discrete=discrete)
            assert found.verdict == verdict
        assert phrase in found.reason
        assert len(found.poles) == len(A)
        assert found.input_output_stable is None


def test_scattered_copies_on_the_boundary_are_put_back():
    found = ls.classify_stability(turned(block_diag(jordan(2j, 3), -1)))
    assert_same_roots(found.poles, [-1, *[2j, -2j] * 3], atol=1e-12)


def test_a_triangular_structure_is_believed_however_stiff_or_sensitive():
    assert ls.classify_stability(np.diag([-1e-9, -1e9])).verdict == "asymptotically stable"
    assert ls.classify_stability(np.diag([1e-9, -1e9])).verdict == "unstable"
    assert ls.classify_stability(jordan(-0.01 + 1j, 20)).verdict == "asymptotically stable"


def test_a_cluster_that_rounding_spreads_across_the_boundary_is_refused_unless_another_mode_decides():
    A = turned(jordan(-1e-10, 3))
    with pytest.raises(ls.LinearSystemError, match="cannot decide"):
        ls.classify_stability(A)
    assert ls.classify_stability(block_diag(A, 1)).verdict == "unstable"


def test_270_states_on_the_boundary():
    simple = [jordan(1j * k, 1) for k in range(1, 134)]
    assert ls.classify_stability(turned(block_diag(*simple, *simple[:2]))).verdict == "stable"
    assert "±0.5j" in ls.classify_stability(turned(block_diag(*simple, jordan(0.5j, 2)))).reason


def test_the_notes_system_is_input_output_stable_and_internally_unstable():
    found = ls.classify_stability((np.diag([-1, 1]), [1, 0], [1, 0]))
    assert (found.verdict, found.input_output_stable) == ("unstable", True)
    assert "Yet it is input-output stable" in repr(found)


@pytest.mark.parametrize("seed", range(8))
def test_an_integrator_that_is_all_of_the_minimal_part_is_not_input_output_stable(seed):
    found = ls.classify_stability(rotated(ls.StateSpace(np.diag([0, -1]), [1, 0], [1, 1]), seed))
    assert (found.verdict, found.input_output_stable) == ("stable", False)
    assert "Yet it is not input-output stable" in repr(found)


def test_the_time_comes_from_a_model_and_from_the_flag_otherwise():
    assert ls.classify_stability(ls.StateSpace(0.5, 1, dt=0.1)).verdict == "asymptotically stable"
    assert ls.classify_stability((0.5, 1), discrete=True).verdict == "asymptotically stable"
    assert ls.classify_stability(0.5).verdict == "unstable"
    assert ls.classify_stability(ls.TransferFunction([2], [1])).input_output_stable
    with pytest.raises(ls.LinearSystemError, match="continuous time"):
        ls.classify_stability(ls.StateSpace(0.5, 1), discrete=True)
    with pytest.raises(ls.LinearSystemError, match="must be square"):
        ls.classify_stability([[1, 2]])
    with pytest.raises(ls.LinearSystemError, match="three verdicts"):
        bool(ls.classify_stability(1))


def test_a_long_block_near_the_boundary_is_right_or_refused():
    outcomes = set()
    for rate in np.linspace(0.1, 0.4, 31):
        try:
            outcomes.add(ls.classify_stability(turned(jordan(-rate, 20))).verdict)
        except ls.LinearSystemError:
            outcomes.add("refused")
    assert outcomes == {"asymptotically stable", "refused"}


def test_an_exact_zero_does_not_swallow_a_slow_oscillation():
    assert ls.classify_stability([[0, 1e-20, 0], [0, 0, 1e-20], [0, -1e-20, 0]]).verdict == "stable"


def test_a_long_block_well_inside_does_not_disturb_a_mode_on_the_boundary():
    assert ls.classify_stability(turned(block_diag(jordan(-2, 269), 0))).verdict == "stable"


@pytest.mark.parametrize(("unseen", "unreached"), [(1, 1), (1, 3), (2, 2), (3, 1)])
def test_a_chain_that_is_part_unseen_and_part_unreached_is_hidden(unseen, unreached):
    A, picks = block_diag(jordan(1, unseen + unreached), -1), np.eye(unseen + unreached + 1)
    G = ls.StateSpace(A, picks[unseen - 1] + picks[-1], picks[unseen] + picks[-1])  # G = 1/(s + 1)
    assert all(ls.classify_stability(rotated(G, seed)).input_output_stable for seed in range(4))


@pytest.mark.parametrize(
    ("blocks", "discrete", "verdict"),
    [
        ([(1, 1), (1, 1)], True, "stable"),
        ([(-1, 1)] * 3, True, "stable"),
        ([(1, 2), (1, 1)], True, "unstable"),
        ([(1.4j, 2), (1.4j, 1), (-1, 2)], False, "unstable"),
        ([(0, 3), (0, 1), (-2, 1)], False, "unstable"),
    ],
)
def test_a_repeated_mode_in_rotated_and_badly_scaled_coordinates(blocks, discrete, verdict):
    J, rng = block_diag(*(jordan(*block) for block in blocks)), np.random.default_rng(5)
    for seed in range(60):
        units = 10 ** rng.uniform(-6, 6, len(J))
        A = (turned(J, seed) if seed % 3 else J) * units / units[:, None]
        found = ls.classify_stability(A, discrete=discrete)
        if found.verdict != verdict:
            # The units have made a sizeable entry of what rounding left in ±I, so A also reads as a Jordan block.
            assert np.abs(A - J[0, 0] * np.eye(len(J))).max() > 1e-8
            assert verdict == "stable"
            assert "the system is stable" in found.caveat


def test_a_verdict_that_turns_on_a_stray_entry_says_so():
    found = ls.classify_stability([[1, 1e-17], [0, 1]], discrete=True)
    assert found.verdict == "stable"
    assert "1e-17 were taken for rounding error. If they are meant, the system is unstable." in repr(found)
    assert not ls.classify_stability([[1, 1e-17], [1e-17, 1]], discrete=True).caveat
    assert not ls.classify_stability([[1, 1e-17], [0, 0.5]], discrete=True).caveat
