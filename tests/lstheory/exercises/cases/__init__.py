"""For each exercise, a function of its name, in any module of this folder, that returns its `Cases`.

It takes the exercise and works from its `.data` alone, so that it is independent of the exercise's own code.
"""

from importlib import import_module
from pkgutil import iter_modules
from typing import NamedTuple


class Cases(NamedTuple):
    """Answers that must pass, a different one among them where there is one, and near misses that must not."""

    right: list
    wrong: list


CASES = {
    name: function
    for module in (import_module(f"{__name__}.{found.name}") for found in iter_modules(__path__))
    for name, function in vars(module).items()
    if getattr(function, "__module__", None) == module.__name__
}
