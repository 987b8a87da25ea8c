"""Ticks whose labels stay short and apart, at any scale. They are plain text, because mathtext is slow to draw."""

from typing import Any

from matplotlib.ticker import MaxNLocator

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
CHARACTER, GAP = 0.08, 0.06
"""The width of a digit, and the least room between two labels, in inches."""


def short_label(value: float, _: Any = None) -> str:
    """Write a number in decimals, or as in 2e−5 if they are long and that is shorter."""
    mantissa, exponent = f"{value:.6e}".split("e")
    decimals, compact = f"{value + 0:.7g}", f"{float(mantissa):.7g}e{int(exponent)}"
    is_long = len(decimals) > 5 + (abs(value) < 1 and value < 0) or "e" in decimals
    return (compact if is_long and len(compact) < len(decimals) else decimals).replace("-", "−")


def power_of_ten(value: float, _: Any = None) -> str:
    """Write a tick of a logarithmic axis."""
    exponent = int(f"{value:.0e}".split("e")[1])
    return f"{value:g}" if -3 < exponent < 4 else "10" + str(exponent).translate(SUPERSCRIPTS)


class RoundTicks(MaxNLocator):
    """Up to `most` intervals between round numbers, and fewer along x if their labels would touch."""

    def __init__(self, most: int) -> None:
        super().__init__(most, steps=[1, 2, 5, 10])
        self._most = most

    def tick_values(self, vmin: float, vmax: float) -> Any:
        """Return the ticks for these limits."""
        axis: Any = self.axis
        inches = axis.axes.bbox.width / axis.figure.dpi
        for intervals in range(self._most, 1, -1):
            self.set_params(nbins=intervals)
            ticks = super().tick_values(vmin, vmax)
            widest = max((len(short_label(tick)) for tick in ticks[1:-1]), default=0)
            if axis.axis_name == "y" or CHARACTER * widest + GAP <= inches * (ticks[1] - ticks[0]) / abs(vmax - vmin):
                break
        return ticks
