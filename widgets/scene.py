"""What a panel's own file supplies."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import ipywidgets as ipw

from .canvas import Canvas
from .listing import Code

Controls = dict[str, ipw.ValueWidget]


@dataclass(frozen=True)
class Update:
    """What a panel's update has found, once it has moved its curves."""

    result: Any
    numbers: dict[str, Any] = field(default_factory=dict)
    remark: str = ""
    diverging: bool = False


class Scene(NamedTuple):
    """`update` takes every control's value by name, and moves the curves on the `canvas`. `code` gives its result.

    `settings` are boxes that hold a matrix. Their values reach `update` as the controls' do.
    """

    controls: Controls
    canvas: Canvas
    update: Callable[..., Update]
    code: Code
    settings: Controls | None = None
