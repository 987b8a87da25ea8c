"""Drawing results with matplotlib, in the course's one style. Nothing here touches pyplot or `rcParams`."""

from .complex_plane import complex_plane, mark_poles, move_poles
from .geometry import equal_scales, move_arrow
from .responses import band, move_band, time_response
from .style import ROLES, CourseFigure, curve, label_axes, legend_above, log_axis, new_figure

__all__ = [
    "ROLES", "CourseFigure", "band", "complex_plane", "curve", "equal_scales", "label_axes", "legend_above",
    "log_axis", "mark_poles", "move_arrow", "move_band", "move_poles", "new_figure", "time_response",
]  # fmt: skip
