"""The numeric engine beside python-control with slycot, the cost of importing each, and how the cost grows."""

import subprocess
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple

import control
import numpy as np

import lstheory as ls

Matrices = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]

STATES, SYSTEMS, SECONDS_EACH = (4, 40, 200), 3, 0.4
AGREEMENT = 1e-6
IMPORT_SHARE, IMPORT_RUNS = 0.5, 5
MOST_GROWTH = 15
"""What ten times the points may cost. It is above ten, as the longer arrays no longer fit the processor's cache."""

TIMES, OMEGA = np.linspace(0, 20, 2000), np.logspace(-2, 2, 1000)
INPUT = np.column_stack([np.sin(TIMES), np.sign(np.cos(3 * TIMES))])


class Task(NamedTuple):
    """One job, done from the matrices by both sides. `targets` has the least speed-up for each size, or None."""

    name: str
    ours: Callable[[Matrices], Any]
    peer: Callable[[Matrices], Any]
    targets: tuple[float | None, ...]
    compared: Callable[[Any], Any] = np.asarray


def _kept(M: Matrices) -> int:
    return min(len(M[0]) // 2, 10)


def _response(G: Any) -> np.ndarray:
    """Two truncations differ by a change of coordinates, so they are compared by what they do."""
    return np.array([G.C @ np.linalg.solve(1j * w * np.eye(len(G.A)) - G.A, G.B) + G.D for w in OMEGA[::50]])


TASKS = [
    Task(
        "`simulate`, 2000 samples",
        lambda M: ls.simulate(M, TIMES, INPUT).y,
        lambda M: control.forced_response(control.ss(*M), TIMES, INPUT.T).outputs.T,
        (5, 5, 1),
    ),
    Task(
        "`frequency_response`, 1000 frequencies",
        lambda M: ls.frequency_response(M, OMEGA).values,
        lambda M: np.moveaxis(control.frequency_response(control.ss(*M), OMEGA).frdata, -1, 0),
        (5, 5, 1),
    ),
    Task(
        "`lqr`",
        lambda M: ls.lqr(M, np.eye(len(M[0])), np.eye(2)).K,
        lambda M: control.lqr(M[0], M[1], np.eye(len(M[0])), np.eye(2), method="slycot")[0],
        (None, None, 1 / 1.5),
    ),
    Task(
        "`hinf_norm`",
        lambda M: ls.hinf_norm(M).value,
        lambda M: control.linfnorm(control.ss(*M))[0],
        (None, None, 1 / 1.5),
    ),
    Task(
        "`balanced_truncation`",
        lambda M: ls.balanced_truncation(M, _kept(M)).system,
        lambda M: control.balanced_reduction(control.ss(*M), _kept(M)),
        (None, None, 1 / 1.5),
        _response,
    ),
]


def run() -> bool:
    """Print the tables, and tell whether every answer agrees and every target is met."""
    return all([_beside_the_peer(), _imports(), _growth()])


def stable_matrices(n: int, seed: int) -> Matrices:
    """Return a dense random system with 2 inputs and 2 outputs, whose slowest mode decays at the rate 0.1."""
    rng = np.random.default_rng(seed)
    A = rng.standard_normal((n, n)) / np.sqrt(n)
    A -= (np.linalg.eigvals(A).real.max() + 0.1) * np.eye(n)
    return A, rng.standard_normal((n, 2)), rng.standard_normal((2, n)), np.zeros((2, 2))


def _in_turns(calls: list[Callable[[], Any]], rounds: int = 3) -> list[float]:
    """Return the median seconds of each call. They take turns, so that a busy spell slows them alike."""
    seconds: list[list[float]] = [[] for _ in calls]
    end = perf_counter() + SECONDS_EACH
    while len(seconds[0]) < rounds or perf_counter() < end:
        for call, record in zip(calls, seconds, strict=True):
            start = perf_counter()
            call()
            record.append(perf_counter() - start)
    return [median(record) for record in seconds]


def _beside_the_peer() -> bool:
    print(f"\nFrom the matrices to the answer, mean over {SYSTEMS} systems. The answers must agree to {AGREEMENT:g}.\n")
    print("| task | states | ms | python-control, ms | times faster | target | difference |\n" + "|---" * 7 + "|")
    met = []
    for task in TASKS:
        for n, target in zip(STATES, task.targets, strict=True):
            seconds, gaps = [], []
            for M in (stable_matrices(n, seed) for seed in range(SYSTEMS)):
                found, expected = task.compared(task.ours(M)), task.compared(task.peer(M))
                gaps.append(np.abs(found - expected).max() / np.abs(expected).max())
                seconds.append(_in_turns([partial(task.ours, M), partial(task.peer, M)]))
            (ours, peer), gap = 1000 * np.mean(seconds, axis=0), np.max(gaps)
            met.append(gap <= AGREEMENT and peer / ours >= (target or 0))
            goal = "none" if target is None else f"{target:.2g}"
            print(f"| {task.name} | {n} | {ours:.2f} | {peer:.2f} | {peer / ours:.2f} | {goal} | {gap:.0e} |")
    return all(met)


def _import_seconds(package: str) -> float:
    code = f"from time import perf_counter as now; start = now(); import {package}; print(now() - start)"
    return float(subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout)


def _imports() -> bool:
    runs = [[_import_seconds("lstheory"), _import_seconds("control")] for _ in range(IMPORT_RUNS)]
    ours, peer = 1000 * np.median(runs, axis=0)
    print(f"\nImporting, in a new process, median of {IMPORT_RUNS}. Target: a share of at most {IMPORT_SHARE}.\n")
    print(f"| `lstheory`, ms | `control`, ms | share |\n|---|---|---|\n| {ours:.0f} | {peer:.0f} | {ours / peer:.2f} |")
    return bool(ours <= IMPORT_SHARE * peer)


def _peak_bytes(call: Callable[[], Any]) -> int:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _growth() -> bool:
    G = ls.StateSpace(*stable_matrices(40, 0))
    chain = ls.StateSpace(np.eye(10, k=1) - np.eye(10), np.ones(10), np.ones(10))
    jobs: dict[str, Callable[[int], Any]] = {
        "`simulate`, 40 states": lambda N: ls.simulate(G, np.linspace(0, 20, N), 1),
        "`simulate`, 40 states, uneven grid": lambda N: ls.simulate(G, np.geomspace(0.01, 20, N), 1),
        "`frequency_response`, 40 states": lambda N: ls.frequency_response(G, np.logspace(-2, 2, N)),
        "`frequency_response`, a tenfold pole": lambda N: ls.frequency_response(chain, np.logspace(-2, 2, N)),
    }
    print(f"\nFrom 10,000 points to 100,000. Target: at most {MOST_GROWTH} times the time and the memory.\n")
    print("| task | ms | ms at ten times | ratio | MB | MB at ten times | ratio |\n" + "|---" * 7 + "|")
    ratios = []
    for name, job in jobs.items():
        calls: list[Callable[[], Any]] = [partial(job, 10_000), partial(job, 100_000)]
        costs = [1000 * np.array(_in_turns(calls)), np.array([_peak_bytes(call) for call in calls]) / 1e6]
        ratios += [many / few for few, many in costs]
        print(f"| {name} |" + "".join(f" {few:.1f} | {many:.1f} | {many / few:.1f} |" for few, many in costs))
    return bool(max(ratios) <= MOST_GROWTH)
