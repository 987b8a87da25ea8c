"""The processor time of the exact tier on problems of 6 states, display included, beside SymPy's own functions."""

import multiprocessing
from collections.abc import Callable
from multiprocessing.connection import Connection
from time import process_time
from typing import Any

import numpy as np
import sympy as sp
from sympy.matrices.exceptions import MatrixError

from lstheory import exact

TARGET_SECONDS = 2
PEER_CAP_SECONDS = 10
"""Of wall time. On a polynomial without a usable closed form, SymPy may not finish at all."""

FIRST, LAST = [1, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 1]


def _problems() -> dict[str, Any]:
    rng = np.random.default_rng(0)
    T = sp.Matrix(np.tril(np.ones((6, 6), dtype=int)) @ np.triu(np.ones((6, 6), dtype=int)))
    pair = sp.Matrix([[-1, 2], [-2, -1]])
    J = sp.diag(sp.Matrix([[pair, sp.eye(2)], [sp.zeros(2), pair]]), sp.Matrix.jordan_block(2, -3))
    c, m, b = sp.symbols("c m b", positive=True)
    springs = sp.Matrix([[-2, 1, 0], [1, -2, 1], [0, 1, -2]])
    return {
        "defective": T * J * T.inv(),
        "integers": sp.Matrix(rng.integers(-5, 6, (6, 6))),
        "floats": sp.Matrix(rng.normal(size=(6, 6))),
        "three masses, in symbols": sp.Matrix([[sp.zeros(3), sp.eye(3)], [springs * c / m, -sp.eye(3) * b / m]]),
    }


def _fraction(A: sp.Matrix) -> sp.Expr:
    return 1 / A.charpoly(exact.s).as_expr()


def _exponential(A: sp.Matrix) -> Any:
    return (A * exact.t).exp()


Task = Callable[[Any], Any]
METHODS: dict[str, tuple[Task, Task | None]] = {
    "e^(At), Laplace": (exact.matrix_exponential, _exponential),
    "e^(At), Cayley-Hamilton": (lambda A: exact.matrix_exponential(A, "cayley-hamilton"), None),
    "e^(At), Jordan": (lambda A: exact.matrix_exponential(A, "jordan"), None),
    "Aᵏ": (exact.matrix_power, None),
    "Jordan form": (exact.jordan_form, lambda A: A.jordan_form()),
    "partial fractions": (lambda A: exact.partial_fractions(_fraction(A)), lambda A: sp.apart(_fraction(A), exact.s)),
    "inverse": (exact.matrix_inverse, None),
    "response": (lambda A: exact.response((A, LAST, FIRST), sp.sin(exact.t), FIRST), None),
    "sampling": (lambda A: exact.discretize((A, LAST), 0.1), None),
}


def _measure(problem: str, method: str, peer: bool, pipe: Connection) -> None:
    A, task = _problems()[problem], METHODS[method][peer]
    assert task is not None
    pipe.send("ready")
    start = process_time()
    try:
        answer = task(A)
    except (MatrixError, ValueError, NotImplementedError):
        pipe.send("refuses")
        return
    # A notebook asks for both the typeset form and the plain one.
    sp.latex(answer) if peer else answer._repr_markdown_()
    repr(answer)
    pipe.send(process_time() - start)


def _seconds(problem: str, method: str, peer: bool) -> float | str:
    """Each is timed in a new process, where no cache helps it, and where it can be stopped."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_measure, args=(problem, method, peer, theirs))
    process.start()
    theirs.close()
    ours.recv()
    outcome = ours.recv() if ours.poll(PEER_CAP_SECONDS if peer else None) else f"over {PEER_CAP_SECONDS}"
    process.kill()
    process.join()
    return outcome


def run() -> bool:
    """Print the table, and tell whether every method meets the target."""
    print(f"\nThe exact tier on 6 states, in seconds of processor time. Target: {TARGET_SECONDS} s.\n")
    print("| problem | method | ours | SymPy | SymPy / ours |\n|---|---|---|---|---|")
    met = True
    for problem in _problems():
        for method, (_, has_peer) in METHODS.items():
            ours, peer = _seconds(problem, method, False), _seconds(problem, method, True) if has_peer else ""
            met &= isinstance(ours, float) and ours <= TARGET_SECONDS
            ratio = peer / ours if isinstance(peer, float) and isinstance(ours, float) else ""
            cells = (f"{x:.2f}" if isinstance(x, float) else x for x in (ours, peer, ratio))
            print(f"| {problem} | {method} | {' | '.join(cells)} |", flush=True)
    return met
