"""How large a problem the numeric tier takes. Each check comes before the memory for the problem is taken."""

from .errors import LinearSystemError

MOST_STATES = 2_000
"""The order of a square matrix, and the degree of a polynomial. The work grows as its cube."""

MOST_SAMPLES = 2_000_000
"""The instants of one response, with those that lead from time 0 to the first one asked for."""

MOST_FREQUENCIES = 1_000_000

MOST_ENTRIES = 25_000_000
"""The numbers in one array, given or returned, such as samples times states. That is 200 MB of floats."""


def require_states(count: int, what: str) -> None:
    """Refuse a system, a matrix or a polynomial of too high an order."""
    _require(count, MOST_STATES, what, "has order {:,}", "Matrices are dense here, so reduce the model first.")


def require_samples(count: int, each: int = 1, what: str = "The response") -> None:
    """Refuse too many instants, or too many with `each` numbers at every one."""
    _require(count, MOST_SAMPLES, what, "takes {:,} samples", "Take a shorter time or a longer step.")
    require_entries(count * each, f"{what}, with {count:,} samples of {each:,} values,")


def require_frequencies(count: int, each: int = 1) -> None:
    """Refuse too many frequencies, or too many with `each` channels at every one."""
    _require(count, MOST_FREQUENCIES, "The response", "takes {:,} frequencies", "Take a coarser grid.")
    require_entries(count * each, f"The response, with {count:,} frequencies of {each:,} channels,")


def require_entries(count: int, what: str) -> None:
    """Refuse an array that is too large."""
    _require(count, MOST_ENTRIES, what, "holds {:,} numbers", "Take a smaller problem, or work in parts.")


def _require(count: int, most: int, what: str, fact: str, advice: str) -> None:
    if count > most:
        raise LinearSystemError(f"{what} {fact.format(count)}, but the limit is {most:,}. {advice}")
