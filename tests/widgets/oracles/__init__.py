"""For each panel, an independent check of `.result`: a function of its name, in any module of this folder.

It takes the result and the controls' values, and returns whether these values have an answer.
"""

from importlib import import_module
from pkgutil import iter_modules

ORACLES = {
    name: check
    for module in (import_module(f"{__name__}.{found.name}") for found in iter_modules(__path__))
    for name, check in vars(module).items()
    if getattr(check, "__module__", None) == module.__name__
}
