"""An exercise on balanced truncation. Its plant is beyond paper, so its numbers come from the numeric engine."""

from functools import cache

import sympy as sp

from ...exact.steps import Worked, step
from ...plants import flexible_structure
from ...reduction.balanced import balanced_realization
from ...response.norms import hinf_norm
from ..answer import Answer
from ..draw import Draw
from ..forms import Number
from ..marking import Key
from ..problem import Problem, exercise, shown, solved

ORDERS = range(1, 8)
TOLERANCES = ("0.012", "0.015", "0.018", "0.6", "0.7", "0.8", "0.9", "5.5", "6.5")
"""Each is well clear of every error and bound, and none makes the panel's starting order the answer."""


@cache
def _table() -> tuple[list[float], list[float], list[float]]:
    """Return the Hankel singular values, and the error and its bound at each of the `ORDERS`."""
    plant = flexible_structure()
    balanced = balanced_realization(plant)
    models = [balanced.truncate(order) for order in ORDERS]
    errors = [hinf_norm(plant - model.system).value for model in models]
    return list(balanced.hankel_values), errors, [model.error_bound for model in models]


@exercise("9", "The lowest order that will do")
def lowest_order(draw: Draw) -> Problem:
    tolerance, (hankel, errors, bounds) = sp.Float(draw.choice(TOLERANCES)), _table()

    def first_within(values: list[float]) -> int:
        return next(order for order, value in zip(ORDERS, values, strict=True) if value <= tolerance)

    lowest, guaranteed, floor, halved = map(first_within, (errors, bounds, hankel[1:], [b / 2 for b in bounds]))
    key = Key(lowest=(Number(), lowest), guaranteed=(Number(), guaranteed))

    def fault(given: Answer) -> str | None:
        for order, right, values, name in zip(
            given.value, key.value, (errors, bounds), ("error", "bound"), strict=True
        ):
            if order not in ORDERS:
                return f"An order is a whole number from {ORDERS[0]} to {ORDERS[-1]}, and {order:.12g} is not."
            if order != right:
                verdict = "which is too large" if order < right else "but a lower order will do too"
                return f"At order {order:.0f} the {name} is {shown(values[int(order) - 1])}, {verdict}."
        return None

    def solution() -> Worked:
        values, at_most, true = (tuple(sp.Float(f"{x:.4g}") for x in row) for row in (hankel, bounds, errors))
        return solved(
            key.value,
            step("Balance the plant, and read its Hankel singular values.", (r"\sigma", values)),
            step(
                f"At the orders 1 to 7, add the values that are dropped, and double. "
                f"Order {guaranteed} is the first within the tolerance.",
                (r"\text{bounds}", at_most),
            ),
            step(
                f"Truncate at each order, and find the H∞ norm of the error. "
                f"Order {lowest} is the first within the tolerance.",
                (r"\text{errors}", true),
            ),
        )

    return Problem(
        "Use the `truncation_order` panel, whose plant is `ls.plants.flexible_structure()`. What is the lowest order "
        "at which its balanced truncation has an H∞ error within the tolerance? And what is the lowest order at "
        "which the bound of Theorem 36 guarantees that beforehand?",
        {"tolerance": tolerance},
        key.form,
        fault,
        [
            *[
                key.mistake(
                    "Your lowest order goes by the upper bound. The true error can be smaller.", lowest=guaranteed
                )
            ]
            * (lowest != guaranteed),
            *[
                key.mistake(
                    "Your lowest order goes by the lower bound, which the truncation does not attain.", lowest=floor
                )
            ]
            * (lowest != floor),
            key.mistake(
                "Your guaranteed order goes by the sum of the dropped values. The bound is twice that.",
                guaranteed=halved,
            ),
        ],
        [
            "Choose the balanced truncation, and raise the order from 1. The readout gives the error and its bounds.",
            "Stop once where the H∞ error is first within the tolerance, and once where the upper bound is.",
        ],
        solution,
    )
