"""The one style: what each colour means, and how a figure and its axes are laid out."""

from io import BytesIO
from typing import Any, Literal

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from ..arrays import MatrixLike
from .ticks import RoundTicks, power_of_ten, short_label

CSS_DPI = 96
DENSITY = 1.5
"""Image pixels for each CSS pixel."""

WIDTH, HEIGHT = 900, 300
"""In CSS pixels: what a notebook has room for, beside JupyterLab's file list, at 1366 × 768."""

TYPE_SIZE = 9.5
LEGEND_CHARACTERS, LEGEND_ROW = 110, 16
"""How many characters fit across a figure, and the height of a row of them in CSS pixels."""

INK, PAPER, GRID = "#222222", "#ffffff", "#e6e6e6"

# The colours are Okabe and Ito's, which stay apart under every common colour blindness.
ROLES: dict[str, dict[str, Any]] = {
    "state": {"color": "#0072B2", "linewidth": 2.0},
    "second": {"color": "#56B4E9", "linewidth": 2.0, "linestyle": (0, (4, 1.5))},
    "third": {"color": "#CC79A7", "linewidth": 2.0, "linestyle": (0, (4, 1.2, 1, 1.2))},
    "input": {"color": "#D55E00", "linewidth": 2.0},
    "estimate": {"color": "#009E73", "linewidth": 1.6, "linestyle": (0, (4, 1))},
    "error": {"color": "#009E73", "linewidth": 1.5},
    "measurement": {"color": "#999999", "linestyle": "none", "marker": ".", "markersize": 2.5},
    "reference": {"color": "#b0b0b0", "linewidth": 1.4},
    "bound": {"color": INK, "linewidth": 1.2, "linestyle": (0, (1, 2))},
}
"""The line for each kind of curve. It means the same in every figure."""

COMPARED = {"state": "o", "estimate": "^", "third": "D", "input": "s", "second": "v", "bound": "P"}
"""The roles whose lines tell compared curves apart, in turn, and the marker of each for samples."""

SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class CourseFigure(Figure):
    """A figure that shows itself in a notebook without pyplot."""

    def _repr_png_(self) -> tuple[bytes, dict[str, Any]]:
        image = BytesIO()
        self.savefig(image, format="png", dpi=self.dpi, facecolor=PAPER)
        return image.getvalue(), {"width": round(self.get_figwidth() * CSS_DPI), "alt": self.description()}

    def description(self) -> str:
        """Say what is plotted, for a reader who cannot see it."""
        plots = []
        for ax in self.axes:
            legend = ax.get_legend()
            curves = f" ({', '.join(text.get_text() for text in legend.get_texts())})" if legend else ""
            across = f" against {ax.get_xlabel()}" if ax.get_xlabel() else ""
            plots.append(f"{ax.get_ylabel()}{across}{curves}")
        return f"Plot of {'; '.join(plots)}."


def new_figure(
    mosaic: list[list[str]], widths: list[float] | None = None, height: int = HEIGHT
) -> tuple[CourseFigure, dict[str, Axes]]:
    """Return a figure and its axes, named and arranged as in `mosaic`. `widths` are the columns' shares.

    The margins are fixed, with room for labels and for a legend above each axes, so nothing shifts
    when the limits change.
    """
    figure = CourseFigure((WIDTH / CSS_DPI, height / CSS_DPI), dpi=CSS_DPI * DENSITY, facecolor=PAPER)
    figure.set_layout_engine("none")
    FigureCanvasAgg(figure)
    rows, columns = len(mosaic), len(mosaic[0])
    left, right, bottom, top, across, down = 74, 24, 46, 44, 78, 14
    spacing = {
        "left": left / WIDTH,
        "right": 1 - right / WIDTH,
        "bottom": bottom / height,
        "top": 1 - top / height,
        "wspace": across * columns / (WIDTH - left - right - across * (columns - 1)),
        "hspace": down * rows / (height - bottom - top - down * (rows - 1)),
    }
    names: Any = mosaic
    axes = figure.subplot_mosaic(names, width_ratios=widths, gridspec_kw=spacing)
    for ax in axes.values():
        ax.set_facecolor(PAPER)
        ax.set_axisbelow(True)
        ax.grid(True, color=GRID, linewidth=0.8)
        ax.tick_params(colors=INK, labelsize=TYPE_SIZE, length=3)
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines[["left", "bottom"]].set_color(INK)
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(RoundTicks(6 if rows == 1 else 5))
            axis.set_major_formatter(FuncFormatter(short_label))
    return figure, {str(name): ax for name, ax in axes.items()}


def label_axes(ax: Axes, x: str | None, y: str) -> None:
    """Name the axes. With no name for x, its ticks go too: it shares them with the axes below."""
    if x is None:
        ax.tick_params(labelbottom=False)
    ax.set_xlabel(x or "", fontsize=TYPE_SIZE, color=INK)
    ax.set_ylabel(y, fontsize=TYPE_SIZE, color=INK)


def log_axis(ax: Axes, which: Literal["x", "y"], most_ticks: int = 7) -> None:
    """Make an axis logarithmic."""
    (ax.set_xscale if which == "x" else ax.set_yscale)("log")
    axis = ax.xaxis if which == "x" else ax.yaxis
    axis.set_major_locator(LogLocator(numticks=most_ticks))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(power_of_ten))


def curve(
    ax: Axes, role: str, label: str | None = None, x: MatrixLike = (), y: MatrixLike = (), **changes: Any
) -> Line2D:
    """Add a line in the style of its role."""
    return ax.plot(x, y, label=label, **(ROLES[role] | changes))[0]


def dots(role: str) -> dict[str, Any]:
    """Return the changes to a role's line that draw its points alone."""
    return {"linestyle": "none", "marker": COMPARED.get(role, "o"), "markersize": 4.5}


def subscript(index: int) -> str:
    """Write a number in small, low digits."""
    return str(index).translate(SUBSCRIPTS)


def legend_of(ax: Axes) -> None:
    """Put a legend of every line above a full-width axes. Its labels are a user's, so they stay plain text."""
    labels = [str(line.get_label()) for line in ax.lines]
    columns = max(LEGEND_CHARACTERS // (max(map(len, labels), default=0) + 7), 1)
    legend_above(ax, columns, handles=list(ax.lines), labels=[" "] * len(labels))  # a leading _ would hide a label
    legend: Any = ax.get_legend()
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=label, parse_math=False)
    # The margin holds two rows.
    extra = max(-(-len(labels) // columns) - 2, 0) * LEGEND_ROW / CSS_DPI
    figure: Any = ax.figure
    if extra:
        height, grid = figure.get_figheight(), figure.axes[0].get_gridspec()
        figure.set_figheight(height + extra)
        grid.update(bottom=grid.bottom * height / (height + extra), top=grid.top * height / (height + extra))
        for each in figure.axes:
            each.set_subplotspec(each.get_subplotspec())


def legend_above(ax: Axes, columns: int = 2, **entries: Any) -> None:
    """Put the legend over the axes, where it can cover no data."""
    ax.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1.01),
        ncols=columns,
        fontsize=TYPE_SIZE - 0.5,
        labelcolor=INK,
        frameon=False,
        borderpad=0,
        borderaxespad=0.2,
        labelspacing=0.25,
        columnspacing=1.0,
        markerscale=0.8,
        handlelength=1.8,
        handletextpad=0.4,
        **entries,
    )
