"""Lets nbval start a notebook's kernel a second time, since one that never answers says nothing of the notebook."""

import warnings
from typing import Any

import nbval.kernel

_start = nbval.kernel.start_new_kernel


def _start_or_retry(**options: Any) -> Any:
    try:
        return _start(**options)
    except RuntimeError as failure:  # no cell has run yet
        warnings.warn(f"{failure}. Starting another.", stacklevel=1)
        return _start(**options)


nbval.kernel.start_new_kernel = _start_or_retry
