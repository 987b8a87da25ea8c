"""The time that a chapter takes from top to bottom, the kernel's start included."""

from statistics import median
from time import perf_counter

from tools.refresh import CHAPTERS, executed

TARGET_SECONDS = 20
RUNS = 3


def run() -> bool:
    """Print the table, and tell whether every chapter meets the target."""
    print(f"\nA whole chapter, median of {RUNS}. Target: {TARGET_SECONDS} s.\n\n| chapter | s |\n|---|---|")
    medians = []
    for path in sorted(CHAPTERS.glob("*.ipynb")):
        seconds = []
        for _ in range(RUNS):
            start = perf_counter()
            executed(path)
            seconds.append(perf_counter() - start)
        medians.append(median(seconds))
        print(f"| `{path.name}` | {medians[-1]:.1f} |")
    return max(medians) <= TARGET_SECONDS
