"""CAREX and DAREX. `referees.riccati_residual` defines the residual."""

import numpy as np
import pytest

import lstheory as ls
from benchmarks import referees
from benchmarks.public_data import CAREX, CTDSX, DAREX, FOLDER, UNSOLVABLE, riccati_example

SOLVABLE = [*(("carex", name) for name in CAREX if name != UNSOLVABLE), *(("darex", name) for name in DAREX)]


@pytest.mark.parametrize(("collection", "name"), SOLVABLE)
def test_the_solution_stabilizes_and_leaves_a_tiny_residual(collection, name):
    example = riccati_example(collection, name)
    X = ls.solve_riccati(*example.arguments)
    residual, _, stable = referees.riccati_residual(example, X)
    assert stable
    assert (X == X.T).all()
    # The R of CAREX 2.2 is nearly singular, and magnifies the rounding of X itself.
    assert residual <= (1e-8 if (collection, name) == ("carex", "2.2") else 1e-12)
    if example.X is not None:
        assert referees.relative_error(X, example.X) <= 1e-12


def test_the_example_without_a_stabilizing_solution_is_refused():
    with pytest.raises(ls.LinearSystemError, match=r"no stabilizing solution.*imaginary axis"):
        ls.solve_riccati(*riccati_example("carex", UNSOLVABLE).arguments)


@pytest.mark.parametrize("name", ["2.2", "2.7", "2.8", "4.1"])
def test_ill_conditioned_examples_without_a_closed_form_are_right(name):
    example = riccati_example("carex", name)
    X = ls.solve_riccati(*example.arguments)
    assert referees.relative_error(X, referees.regulator(example, X)[0]) <= 1e-9


@pytest.mark.parametrize("collection", ["carex", "darex"])
def test_the_referee_sees_a_wrong_solution(collection):
    example = riccati_example(collection, "1.5")
    X = ls.solve_riccati(*example.arguments)
    assert referees.riccati_residual(example, X * (1 + 1e-9))[0] > 1e-12


@pytest.mark.parametrize(("collection", "names"), [("carex", CAREX), ("darex", DAREX), ("ctdsx", CTDSX)])
def test_no_example_is_left_out(collection, names):
    with np.load(FOLDER / f"{collection}.npz") as data:
        assert {key[2:-2].replace("_", ".") for key in data} == set(names)
