"""Model files give back the matrices that were saved, or a refusal that says what to do."""

import contextlib
import io
import struct
import tracemalloc
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal

import lstheory as ls
from benchmarks.public_data import FOLDER, MISSING
from lstheory.loading.model_files import MOST_BYTES

PLANT = {
    "A": np.array([[0.0, 1], [-2, -3]]),
    "B": np.array([[0.0, 4], [1, 0]]),
    "C": np.array([[5.0, 6]]),
    "D": np.array([[7.0, 8]]),
}
A, B, C, D = PLANT.values()
WRITERS = {
    "mat 4": lambda stream, variables: scipy.io.savemat(stream, variables, format="4"),
    "mat 6": scipy.io.savemat,
    "mat 7": lambda stream, variables: scipy.io.savemat(stream, variables, do_compression=True),
    "npz": lambda stream, variables: np.savez(stream, **variables),
    "compressed npz": lambda stream, variables: np.savez_compressed(stream, **variables),
}
every_format = pytest.mark.parametrize("form", WRITERS)


def saved(form, **variables):
    stream = io.BytesIO()
    WRITERS[form](stream, variables)
    return stream.getvalue()


@pytest.fixture
def load(tmp_path):
    def load(data):
        (tmp_path / "plant").unlink(missing_ok=True)  # some file systems flush when a file is overwritten
        (tmp_path / "plant").write_bytes(data)
        return ls.load_system(tmp_path / "plant")

    return load


def assert_is_plant(G, **changes):
    for name, M in (PLANT | changes).items():
        assert_array_equal(getattr(G, name), np.array(M, dtype=float), strict=True)


def element(kind, data):
    return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)


def matlab_object(name, kind):
    """An object as MATLAB stores one: three names and a reference, with its contents in a nameless variable."""

    def array(code, numbers):
        flags, shape = struct.pack("<II", code, 0), struct.pack("<ii", 1, 1)
        return element(14, element(6, flags) + element(5, shape) + element(1, b"") + numbers)

    names = b"".join(element(1, word.encode()) for word in (name, "MCOS", kind))
    reference = array(13, element(6, bytes(4)))
    return element(14, element(6, struct.pack("<II", 17, 0)) + names + reference) + array(9, element(2, b"\0"))


@every_format
@pytest.mark.parametrize("names", ["ABCD", "abcd", "Abcd"])
@pytest.mark.parametrize("dtype", [float, np.float32, np.int16])
def test_matrices_come_back_in_either_case_and_of_any_type(load, form, names, dtype):
    matrices = {name: M.astype(dtype) for name, M in zip(names, PLANT.values(), strict=True)}
    G = load(saved(form, note="motor", t=np.arange(5.0), **matrices))
    assert_is_plant(G)
    assert G.dt is None


@pytest.mark.parametrize("form", ["mat 4", "mat 6", "mat 7"])
def test_sparse_matrices(load, form):
    assert_is_plant(load(saved(form, **{name: scipy.sparse.csc_array(M) for name, M in PLANT.items()})))


@every_format
def test_what_is_absent_or_short_takes_its_default(load, form):
    for short in ({}, {"D": 0}, {"D": np.zeros((0, 0))}):
        assert_is_plant(load(saved(form, A=A, B=B, C=C, **short)), D=[[0, 0]])
    assert_is_plant(load(saved(form, A=A, B=np.array([0, 1]))), B=[[0], [1]], C=np.eye(2), D=[[0], [0]])
    assert_is_plant(load(saved(form, E=np.eye(2), **PLANT)))


@every_format
def test_a_gain_without_states(load, form):
    G = load(saved(form, A=np.zeros((0, 0)), B=np.zeros((0, 2)), C=np.zeros((1, 0)), D=D))
    assert_array_equal(G(1), D)


@every_format
@pytest.mark.parametrize(
    ("time", "dt"),
    [
        ({"Ts": 0.1}, 0.1),
        ({"dt": 2}, 2),
        ({"TS": 0.1, "dt": 0.1}, 0.1),
        ({"Ts": 0}, None),
        ({"Ts": np.zeros((0, 0))}, None),
        ({"Ts": -1}, 1),
        ({"dt": True}, 1),
    ],
)
def test_the_sample_time(load, form, time, dt):
    assert load(saved(form, **PLANT, **time)).dt == dt


@every_format
@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        ({"A": A, "gain": B}, "no variable B: it holds A, gain"),
        (PLANT | {"a": 2 * A}, "both A and a"),
        ({"A": A, "B": [0, 1], "C": C, "d": 0.3}, "d = 0.3, which may be D"),
        (PLANT | {"E": 2 * np.eye(2)}, "descriptor"),
        (PLANT | {"Ts": 0.1, "dt": 0.2}, "Ts = 0.1 and dt = 0.2"),
        (PLANT | {"Ts": -0.1}, "Ts is -0.1"),
        (PLANT | {"Ts": np.nan}, "NaN"),
        (PLANT | {"ts": np.arange(3.0)}, "ts is taken for the sample time"),
        (PLANT | {"sample_time": 0.1}, "name it Ts"),
        (PLANT | {"A": "[0 1; 2 3]"}, "A holds text"),
        (PLANT | {"A": 1j * A}, "A has a complex entry"),
        (PLANT | {"B": np.ones((3, 2))}, "B must have 2 rows"),
    ],
)
def test_unclear_or_unsuitable_variables_are_refused(load, form, variables, cause):
    with pytest.raises(ls.LinearSystemError, match=f"^Cannot load .*plant. .*{cause}"):
        load(saved(form, **variables))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (saved("mat 6") + matlab_object("motor", "ss"), r"motor is a MATLAB ss object.*ssdata\(motor\); save"),
        (saved("mat 6", B=B) + matlab_object("A", "sym"), r"double\(A\)"),
        (saved("mat 7", motor=PLANT), "'-struct', 'motor'"),
        (saved("mat 7", A=np.ones((2, 2, 3)), B=B), "3 dimensions"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + bytes(384) + b"\x89HDF", r"v7\.3.*save\(.*'-v7'\)"),
        (b"# Created by Octave 9.2.0\n# name: A\n", "Octave.*'-v7'"),
        (b"\x93NUMPY\1\0", "np.savez"),
        (b"A = [0 1; -2 -3]", "parse_matrix"),
        (bytes(1000), "not a .mat or .npz file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_get_advice(load, data, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        load(data)


def test_objects_beside_the_matrices_are_passed_over(load):
    assert_is_plant(load(saved("mat 7", options={"n": 1}, **PLANT) + matlab_object("motor", "ss")))


def test_paths_that_name_no_file(tmp_path):
    for path, cause in ((tmp_path / "none.mat", "no such file"), (tmp_path, "folder"), (3, "path")):
        with pytest.raises(ls.LinearSystemError, match=cause):
            ls.load_system(path)


def test_nothing_is_unpickled(load, tmp_path):
    class LeavesAMark:
        def __reduce__(self):
            return Path.touch, (tmp_path / "mark",)

    pickled = np.array(LeavesAMark())
    for variables in (PLANT | {"A": pickled}, PLANT | {"dt": pickled}, {"sys": pickled}):
        with pytest.raises(ls.LinearSystemError, match="pickled Python object"):
            load(saved("npz", **variables))
    assert_is_plant(load(saved("npz", extra=pickled, **PLANT)))
    assert not (tmp_path / "mark").exists()


@every_format
def test_a_file_cut_short_is_refused(load, form):
    data = saved(form, **PLANT)
    # A .mat file that ends between two variables is a sound file with fewer of them.
    sound = {len(saved(form, A=A, B=B)), len(saved(form, A=A, B=B, C=C))} if "mat" in form else set()
    for length in set(range(len(data))) - sound:
        with pytest.raises(ls.LinearSystemError):
            load(data[:length])


@pytest.mark.parametrize("form", ["mat 7", "npz", "compressed npz"])
def test_where_there_is_a_checksum_a_changed_byte_never_changes_the_model(load, form):
    data = saved(form, Ts=0.5, **PLANT)
    for at in range(len(data)):
        with contextlib.suppress(ls.LinearSystemError):
            G = load(data[:at] + bytes([data[at] ^ 1 << at % 8]) + data[at + 1 :])
            assert_is_plant(G)
            assert G.dt == 0.5


def test_false_type_codes_and_sparse_indices_are_refused(load):
    dense, sparse = saved("mat 6", **PLANT), saved("mat 6", A=scipy.sparse.csc_array(A), B=B)
    for data, old, new in (
        (dense, (9, 32), (99, 32)),
        (dense, (9, 32), (9, 2**31)),
        (sparse, (5, 12, 1, 0, 1), (5, 12, 10**9, 0, 1)),
        (sparse, (5, 12, 0, 1, 3), (5, 12, 0, 10**9, 0)),
    ):
        with pytest.raises(ls.LinearSystemError, match="damaged"):
            load(data.replace(np.array(old, "<u4").tobytes(), np.array(new, "<u4").tobytes(), 1))


def npz_claiming(name, shape):
    stream = io.BytesIO(saved("npz", **{other: M for other, M in PLANT.items() if other != name}))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive, archive.open(f"{name}.npy", "w") as member:
        np.lib.format.write_array_header_1_0(member, {"descr": "<f8", "fortran_order": False, "shape": shape})
        member.write(bytes(20_000_000))
    return stream.getvalue()


def mat_claiming(shape):
    outline = element(6, struct.pack("<II", 6, 0)) + element(5, struct.pack("<ii", *shape)) + element(1, b"A")
    packed = zlib.compress(element(14, outline + element(9, bytes(20_000_000))))
    return saved("mat 7", B=B) + struct.pack("<II", 15, len(packed)) + packed


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: npz_claiming("A", (3000, 3000)), "A has order 3,000"),
        (lambda: npz_claiming("B", (2, 10**9)), "B holds 2,000,000,000 numbers"),
        (lambda: npz_claiming("A", (2, 2)), "longer than its shape"),
        (lambda: mat_claiming((3000, 3000)), "A has order 3,000"),
        (lambda: mat_claiming((2, 2)), "as long as its shape"),
        (lambda: saved("mat 7", A=scipy.sparse.eye_array(4000, format="csc"), B=B), "A has order 4,000"),
    ],
)
def test_an_oversized_array_is_refused_before_it_is_unpacked(load, make, cause):
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(ls.LinearSystemError, match=cause):
            load(data)
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()


def test_an_oversized_file_is_refused(tmp_path):
    with open(tmp_path / "huge.mat", "wb") as stream:
        stream.truncate(MOST_BYTES + 1)
    with pytest.raises(ls.LinearSystemError, match="bytes, but the limit is"):
        ls.load_system(tmp_path / "huge.mat")


@pytest.mark.skipif(not FOLDER.is_dir(), reason=MISSING)
@pytest.mark.parametrize(("name", "states"), [("build", 48), ("CDplayer", 120), ("heat-cont", 200), ("iss", 270)])
def test_public_models_have_their_published_gain(name, states):
    G, published = ls.load_system(str(FOLDER / f"{name}.mat")), scipy.io.loadmat(FOLDER / f"{name}.mat")
    assert (G.n_states, G.dt) == (states, None)
    assert_allclose(abs(G(1j * published["w"].flat[0])).ravel(order="F"), published["mag"][0], rtol=1e-6)
