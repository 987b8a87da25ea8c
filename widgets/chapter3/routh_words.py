"""What `routh_region` says of a table."""

from lstheory import display
from lstheory.plot.ticks import SUPERSCRIPTS
from lstheory.stability.routh_table import RouthRow, RouthTable


def written_pivot(row: RouthRow) -> str:
    """Write a row's first entry, and show if it has replaced a zero."""
    return "0 → " * row.replaced + display.number(float(row.entries[0]), 4).replace("-", "−")


def remark(table: RouthTable) -> str:
    """Say where the roots are, and how the first column tells."""
    count, zero = table.count_roots(), next((row for row in table.rows if row.replaced), None)
    if count.left == 3:
        return "The first column is all positive, so every root is in the left half-plane."
    parts = [f"the s{str(zero.power).translate(SUPERSCRIPTS)} entry is 0"] if zero else []
    if count.axis:
        parts.append(f"{_roots_are(count.axis)} on the imaginary axis")
    if count.right:
        times = ("once", "twice", "3 times")[count.right - 1]
        parts.append(f"the sign changes {times}, so {_roots_are(count.right)} on the right")
    hopeless = "" if table.coefficients[1] > 0 else "; no k₁ and k₂ can help until k₃ < −3"
    return f"Not asymptotically stable: {', and '.join(parts)}{hopeless}."


def _roots_are(count: int) -> str:
    return "1 root is" if count == 1 else f"{count} roots are"
