"""Calling the functions that a user's model is made of, and checking what they return."""

from collections.abc import Callable
from inspect import signature
from typing import Any

import numpy as np

from ..arrays import Array
from ..display import number
from ..errors import LinearSystemError

Function = Callable[..., Any]

UNDEFINED = (ArithmeticError, ValueError, IndexError)
"""What a formula raises outside its domain, and a table past its end."""


def as_function(value: Any, name: str, *arguments: str) -> Function:
    """Return a function that can be called with these `arguments`."""
    refusal = LinearSystemError(
        f"{name} must be a function of {' and '.join(arguments)}, as in `lambda {', '.join(arguments)}: ...`."
    )
    if not callable(value):
        raise refusal
    try:
        signature(value).bind(*arguments)
    except TypeError:
        raise refusal from None
    except ValueError:  # some built-in functions publish no signature
        pass
    return value


def value_of(function: Function, name: str, *arguments: Any) -> tuple[Any, str]:
    """Return a function's value, and the call written out for any refusal of that value."""
    call = f"{name}({', '.join(map(written, arguments))})"
    try:
        with np.errstate(all="ignore"):
            return function(*arguments), call
    except LinearSystemError:
        raise
    except UNDEFINED as error:
        raise LinearSystemError(f"{call} has no value: {error}.") from error


def written(value: Array | float) -> str:
    """Write a number or a vector, with its small entries as they are."""
    return f"[{', '.join(map(number, value))}]" if isinstance(value, np.ndarray) else number(value)
