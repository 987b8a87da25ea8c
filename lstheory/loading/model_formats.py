"""Telling a model file's format from its first bytes, and turning a reader's failure into a refusal."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from ..errors import LinearSystemError
from .mat_files import HEADER_BYTES, mat_variables, old_mat_variables
from .npz_files import npz_variables
from .stored import Damaged, Stored

SAVE_IN_MATLAB = "save('plant.mat', 'A', 'B', 'C', 'D', '-v7')"
SAVE_IN_PYTHON = "np.savez('plant.npz', A=A, B=B, C=C, D=D)"


@contextmanager
def refusing_damage() -> Iterator[None]:
    """Report whatever a library raises on a broken file, which may be an exception of almost any type."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("error", "We do not support byte ordering")  # SciPy would go on, with wrong numbers
            yield
    except Exception as error:
        detail = f": {error}" if isinstance(error, Damaged) else ""
        raise LinearSystemError(f"The file is damaged or cut short{detail}. Save or download it again.") from error


def variables_in(stream: BinaryIO) -> list[Stored]:
    """List a file's variables, whatever its name ends in, without reading their numbers."""
    start = stream.read(HEADER_BYTES)
    if start.startswith(b"PK"):
        reader = npz_variables
    elif start[124:] in (b"\x00\x01IM", b"\x01\x00MI"):
        reader = mat_variables
    elif _is_version_4(start):
        reader = old_mat_variables
    else:
        raise LinearSystemError(_why_unread(start))
    with refusing_damage():
        return reader(stream)


def _is_version_4(start: bytes) -> bool:
    # It has no signature, but begins with a small code for the type, and has the length of a name at byte 16.
    return any(
        int.from_bytes(start[:4], order) < 1053 and 1 < int.from_bytes(start[16:20], order) < 100
        for order in ("little", "big")
    )


def _why_unread(start: bytes) -> str:
    if not start:
        return "The file is empty. Save or download it again."
    if start.startswith((b"MATLAB 7.3", b"\x89HDF")) or start[124:] in (b"\x00\x02IM", b"\x02\x00MI"):
        return (
            f"The file is in MATLAB's v7.3 format (HDF5), which is not read. "
            f"In MATLAB, load it and run {SAVE_IN_MATLAB}, adding 'Ts' for a discrete model."
        )
    if start.startswith(b"MATLAB"):
        return "The file is damaged or cut short: its header is incomplete. Save or download it again."
    if start.startswith((b"# Created by Octave", b"# name:", b"Octave-1-")):
        return f"The file is in Octave's own format. In Octave, load it and run {SAVE_IN_MATLAB}."
    if start.startswith(b"\x93NUMPY"):
        return f"The file holds a single array, from np.save. Save all the matrices with {SAVE_IN_PYTHON}."
    return (
        f"This is not a .mat or .npz file. Write one with {SAVE_IN_MATLAB} in MATLAB, or {SAVE_IN_PYTHON} in Python. "
        "For a matrix written as text, use parse_matrix."
    )
