"""The arrays in a NumPy archive, listed from their headers. Nothing is unpickled."""

import zipfile
from functools import partial
from typing import BinaryIO

from numpy.lib import format as npy

from ..arrays import Array
from .stored import Damaged, Stored

MOST_HEADER_BYTES = 10_000
"""NumPy's own limit, which it applies only after it has read the header."""


def npz_variables(stream: BinaryIO) -> list[Stored]:
    """List the arrays of an archive that `np.savez` or `np.savez_compressed` wrote."""
    archive = zipfile.ZipFile(stream)
    members = archive.infolist()
    for member in members:
        archive.open(member).close()  # compares the two copies of its name, lest a damaged C or dt pass for absent
    stream.seek(-22, 2)
    end = stream.read()
    if end.startswith(b"PK\x05\x06") and int.from_bytes(end[10:12], "little") not in (len(members), 0xFFFF):
        raise Damaged("its table of contents is incomplete")
    return [_described(archive, member) for member in members if member.filename.endswith(".npy")]


def _described(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Stored:
    with archive.open(member) as stream:
        first_version = npy.read_magic(stream) == (1, 0)
        if not first_version and int.from_bytes(stream.read(4), "little") > MOST_HEADER_BYTES:
            raise Damaged(f"the header of {member.filename} is too long")
        stream.seek(npy.MAGIC_LEN)
        shape, _, dtype = (npy.read_array_header_1_0 if first_version else npy.read_array_header_2_0)(stream)
    obstacle = ""
    if dtype.hasobject:
        obstacle = (
            "is a pickled Python object, such as None, a sparse matrix or a model, and unpickling can run code. "
            "Save plain arrays, as in np.savez('plant.npz', A=A, B=B, C=C, D=D): use .toarray() on a sparse matrix, "
            "and leave out what is None."
        )
    elif dtype.kind not in "biufc":
        obstacle = "holds text or records, not numbers. Save it as an array of floats."
    return Stored(
        member.filename.removesuffix(".npy"), shape, partial(_read, archive, member), obstacle, dtype.hasobject
    )


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Array:
    with archive.open(member) as stream:
        array = npy.read_array(stream, allow_pickle=False)
        if stream.read(1):  # the checksum is tested only at the end
            raise Damaged(f"{member.filename} is longer than its shape says")
    return array
