"""The variables in a MATLAB file, listed from their headers.

SciPy reads the numbers. But it trusts the sizes and type codes in the file, so that damage can crash Python, and it
cannot list a file that holds an `ss` object. So the outline of the file is walked and checked here first.
"""

import struct
import zlib
from collections.abc import Iterator
from functools import partial
from io import BytesIO
from math import prod
from typing import BinaryIO

from ..arrays import MatrixLike
from .stored import Damaged, Stored

HEADER_BYTES = 128
OUTLINE_BYTES = 4096
"""Enough of a variable to hold its class, its shape and its name, even when compressed."""

# The format's codes for the types of elements, and for the classes of arrays.
_MATRIX, _COMPRESSED, _NUMBER_TYPES = 14, 15, {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_STRUCT, _OBJECT, _SPARSE, _FUNCTION, _OPAQUE = 2, 3, 5, 16, 17
_COMPLEX_FLAG = 0x800

_NOT_NUMBERS = "holds text, cells or a function, not numbers. Save it as a numeric matrix."


def mat_variables(stream: BinaryIO) -> list[Stored]:
    """List the variables of a file of MATLAB's versions 5 to 7."""
    length = stream.seek(0, 2)
    stream.seek(0)
    header = stream.read(HEADER_BYTES)
    order = "<" if header.endswith(b"IM") else ">"
    variables, position = [], HEADER_BYTES
    while position < length:
        stream.seek(position)
        start = stream.read(OUTLINE_BYTES)
        kind, size = struct.unpack_from(order + "II", start)
        if position + 8 + size > length:
            raise Damaged("it ends in the middle of a variable")
        outline = zlib.decompressobj().decompress(start[8 : 8 + size], OUTLINE_BYTES) if kind == _COMPRESSED else start
        name, shape, obstacle, may_hold_model = _described(outline, order)
        read = partial(_read, stream, position, header, order, name, shape)
        if name:  # the contents of objects are in a variable without a name
            variables.append(Stored(name, shape, read, obstacle, may_hold_model))
        position += 8 + size
    return variables


def old_mat_variables(stream: BinaryIO) -> list[Stored]:
    """List the variables of a file of MATLAB's version 4, which SciPy reads in plain Python."""
    from scipy.io import whosmat

    stream.seek(0)
    data = stream.read()  # in memory, a false size cannot ask for more than there is
    # The listing arrives at this 0 × 7 variable only if the file's last one is whole.
    end_mark = struct.pack("<5i2s" if data[16] else ">5i2s", 0 if data[16] else 1000, 0, 7, 0, 2, b"$")
    *listed, last = whosmat(BytesIO(data + end_mark))
    if last[:2] != ("$", (0, 7)):
        raise Damaged("it ends in the middle of a variable")
    return [
        Stored(name, tuple(map(int, shape)), partial(_loaded, data, name), _NOT_NUMBERS if kind == "char" else "")
        for name, shape, kind in listed
    ]


def _elements(variable: bytes, order: str) -> Iterator[tuple[int, memoryview]]:
    """Yield the type and the bytes of each part of a variable."""
    view, position = memoryview(variable), 8
    while position < len(view):
        kind, size = struct.unpack_from(order + "II", view, position)
        if kind >> 16:  # up to four bytes are packed into the tag
            kind, size, start, position = kind & 0xFFFF, kind >> 16, position + 4, position + 8
        else:
            start, position = position + 8, position + 8 + size + -size % 8
        if start + size > min(position, len(view)):
            raise Damaged("a part of a variable is longer than the whole")
        yield kind, view[start : start + size]


def _described(outline: bytes, order: str) -> tuple[str, tuple[int, ...], str, bool]:
    if struct.unpack_from(order + "I", outline)[0] != _MATRIX:
        raise Damaged("it holds something that is not a variable")
    parts = (bytes(data) for _, data in _elements(outline, order))
    array_class = struct.unpack(order + "II", next(parts))[0] & 0xFF
    sizes = b"" if array_class == _OPAQUE else next(parts)
    shape, name = struct.unpack(f"{order}{len(sizes) // 4}i", sizes), next(parts).decode("latin-1")
    if min(shape, default=0) < 0 or not name.isprintable():
        raise Damaged("a variable has an impossible name or size")
    if array_class in (_OBJECT, _OPAQUE):
        if array_class == _OPAQUE:
            next(parts)  # the name of the class system
        kind = next(parts).decode("latin-1")
        if kind in ("ss", "tf", "zpk", "idss", "idtf"):
            advice = (
                f"In MATLAB, run [A, B, C, D, Ts] = ssdata({name}); save('plant.mat', 'A', 'B', 'C', 'D', 'Ts', '-v7')"
            )
            return name, shape, f"is a MATLAB {kind} object, which only MATLAB can read. {advice}", True
        return name, shape, f"is a MATLAB {kind} object, not numbers. Convert it with double({name}).", False
    if array_class == _STRUCT:
        advice = f"In MATLAB, save its fields as variables: save('plant.mat', '-struct', '{name}', '-v7')"
        return name, shape, f"is a struct. {advice}", True
    return name, shape, "" if _SPARSE <= array_class < _FUNCTION else _NOT_NUMBERS, False


def _read(stream: BinaryIO, position: int, header: bytes, order: str, name: str, shape: tuple[int, ...]) -> MatrixLike:
    stream.seek(position)
    kind, size = struct.unpack(order + "II", tag := stream.read(8))
    most = 24 * prod(shape) + 2**20  # a complex sparse entry with its indices, and spare room
    if size > most:
        raise Damaged(f"{name} is longer than its shape says")
    if kind == _COMPRESSED:
        unpacker = zlib.decompressobj()
        variable = unpacker.decompress(stream.read(size), most)
        if not unpacker.eof:
            raise Damaged(f"{name} is not as long as its shape says")
    else:
        variable = tag + stream.read(size)
    (_, flag_bytes), _, _, *numbers = _elements(variable, order)
    flags = struct.unpack(order + "II", flag_bytes)[0]
    expected = (3 if flags & 0xFF == _SPARSE else 1) + bool(flags & _COMPLEX_FLAG)
    if len(numbers) != expected or any(kind not in _NUMBER_TYPES for kind, _ in numbers):
        raise Damaged(f"the numbers of {name} are missing or of no known type")
    return _loaded(header + variable, name)


def _loaded(data: bytes, name: str) -> MatrixLike:
    from scipy.io import loadmat

    value = loadmat(BytesIO(data), variable_names=[name], spmatrix=False)[name]
    if hasattr(value, "check_format"):  # `toarray` would write wherever a sparse matrix's indices point
        value.check_format(full_check=True)
        if (value.indptr[1:] < value.indptr[:-1]).any():
            raise Damaged(f"the columns of {name} are out of order")
    return value
