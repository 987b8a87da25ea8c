"""Drawing results with matplotlib, in the course's one style. Nothing here touches pyplot or `rcParams`."""

from .complex_plane import complex_plane, mark_poles, mark_zeros, move_poles, z_plane
from .frequency import bode, singular_values
from .geometry import equal_scales, move_arrow
from .responses import band, move_band, signals, stems, time_response
from .style import ROLES, CourseFigure, curve, dots, label_axes, legend_above, log_axis, new_figure

__all__ = [
    "ROLES", "CourseFigure", "band", "bode", "complex_plane", "curve", "dots", "equal_scales", "label_axes",
    "legend_above", "log_axis", "mark_poles", "mark_zeros", "move_arrow", "move_band", "move_poles", "new_figure",
    "signals", "singular_values", "stems", "time_response", "z_plane",
]  # fmt: skip
