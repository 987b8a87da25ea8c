"""A time-invariant model by hand: its transfer function, its response and its samples."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from ..models.reading import SystemLike
from .algebra import numerators
from .chains import Spectrum
from .exponential import adjugate_step, matrix_exponential
from .factorization import cancelled, factorize, irreducible, require_distinct_names
from .field import Element, factored
from .inversion import inverted
from .modes import in_time, modes_of, residues
from .patience import patient
from .printing import polynomial_in
from .reading import ExactSystem, exact_number, exact_system, exact_vector
from .steps import Worked, step
from .transforms import read_signal, transform
from .variables import in_terms_of, k, s, t, z


@dataclass(frozen=True, repr=False)
class WorkedResponse(Worked):
    """The output `value` is `zero_input` + `zero_state`: expressions for one output, and columns for several."""

    zero_input: Any
    zero_state: Any


def _read(sys: SystemLike, discrete: bool, *also: sp.Expr) -> tuple[ExactSystem, bool, Spectrum]:
    G, discrete = exact_system(sys, discrete)
    if not (G.A.rows and G.B.cols and G.C.rows):
        raise LinearSystemError("There is nothing to work: the system needs a state, an input and an output.")
    names = {symbol.name for symbol in sp.Tuple(*G, *also).free_symbols}
    if "t" in names and not discrete:
        raise LinearSystemError(
            "The system holds t, and transforms need it constant. See `exact.variation_of_constants`."
        )
    if (letter := "z" if discrete else "s") in names:
        raise LinearSystemError(f"The system holds {letter}, the variable of the transform. Give it another name.")
    return G, discrete, Spectrum(G.A, letter, also=(*G.B, *G.C, *G.D, *also))


def _transfer(spectrum: Spectrum, C: sp.Matrix, B: sp.Matrix, D: sp.Matrix) -> sp.ImmutableMatrix:
    """Return C(sI - A)⁻¹B + D, each entry in lowest terms."""
    numbers, x = spectrum.numbers, spectrum.variable
    fractions = numerators(numbers, spectrum.adjugate, spectrum.polynomial, B, C, D)

    def entry(above: Element) -> sp.Expr:
        above, pieces = cancelled(numbers, above, spectrum.pieces)
        below = sp.Mul(*(polynomial_in(x, numbers.coefficients(piece)) ** power for piece, power in pieces))
        return factored(polynomial_in(x, numbers.coefficients(above))) / below

    return sp.ImmutableMatrix(C.rows, B.cols, [entry(above) for above in fractions.flat])


def _scalar_or_matrix(M: sp.Matrix) -> Any:
    return M[0] if M.shape == (1, 1) else sp.ImmutableMatrix(M)


@patient("transfer_function")
def transfer_function(sys: SystemLike, discrete: bool = False) -> Worked:
    """Return C(sI - A)⁻¹B + D in lowest terms: an expression for one channel, and otherwise a matrix.

    >>> transfer_function(([[0, 1], [-2, -3]], [0, 1], [1, 0])).value
    1/((s + 1)*(s + 2))
    """
    G, _, spectrum = _read(sys, discrete)
    x, value = spectrum.variable, _scalar_or_matrix(_transfer(spectrum, G.C, G.B, G.D))
    reason = "Multiply by C and B, add D, and cancel any common factors."
    steps = [spectrum.opening(), adjugate_step(spectrum), step(reason, (f"G({x}) = C({x}I - A)^{{-1}}B + D", value))]
    return Worked("Transfer function", value, steps, notes=spectrum.factorization.notes)


@patient("simulate")
def response(sys: SystemLike, u: Any = None, x0: Any = None, discrete: bool = False) -> WorkedResponse:
    """Return the output from the state x0 at time 0, by the transform Y = C(sI - A)⁻¹x0 + GU.

    u is an expression in `t`, or in `k` for discrete time, or a list with one for each input. A constant is a step.

    >>> response((-1, 1), u=1, x0=3).value
    1 + 2*exp(-t)
    """
    sizes = exact_system(sys, discrete)[0].B.shape
    x0 = exact_vector([0] * sizes[0] if x0 is None else x0, "x0", sizes[0], "one entry for each state")
    G, discrete, spectrum = _read(sys, discrete, *x0)
    time, x = (k, z) if discrete else (t, s)
    if time in in_terms_of(sp.Tuple(*G, *x0), time).free_symbols:
        raise LinearSystemError("The system holds k, which stands for time. Give that constant another name.")
    inputs = exact_vector([0] * sizes[1] if u is None else u, "u", sizes[1], "one signal for each input", real=False)
    transforms = [transform(read_signal(signal, "u", discrete), discrete) for signal in inputs]
    U, notes = sp.Matrix([one.value for one in transforms]), [note for one in transforms for note in one.notes]
    gain = _transfer(spectrum, G.C, G.B, G.D)
    natural = _transfer(spectrum, G.C, x0, sp.zeros(G.C.rows, 1)) * (z if discrete else 1)
    steps, parts = [spectrum.opening(), adjugate_step(spectrum)], []
    notes = spectrum.factorization.notes + notes
    formulas = {
        "zi": ("With no input, only the initial state acts.", f"{'z' * discrete}C({x}I - A)^{{-1}}x_0", natural, []),
        "zs": ("From rest, only the input acts.", "GU", gain * U, [(f"G({x})", gain), (f"U({x})", U)]),
    }
    for kind, (reason, formula, Y, given) in formulas.items():
        if Y.is_zero_matrix:
            parts.append(Y)
            continue
        shown = [(name, _scalar_or_matrix(M)) for name, M in [*given, (f"Y_{{{kind}}} = {formula}", Y)]]
        steps.append(step(reason, *shown))
        names = [f"y_{{{kind}{f',{i + 1}' * (Y.rows > 1)}}}" for i in range(Y.rows)]
        worked = [inverted(entry, sp.S.One, x, name) for entry, name in zip(Y, names, strict=True)]
        steps += [one for row in worked for one in row.steps]
        notes += [one for row in worked for one in row.notes]
        parts.append(sp.Matrix([row.value for row in worked]))
    zero_input, zero_state, total = map(_scalar_or_matrix, (*parts, parts[0] + parts[1]))
    both = [(f"y_{{zi}}({time})", zero_input), (f"y_{{zs}}({time})", zero_state)] * (any(parts[0]) and any(parts[1]))
    steps.append(step("The response is the zero-input part plus the zero-state part.", *both, (f"y({time})", total)))
    require_distinct_names(notes)
    title = f"Response by the {'z-' if discrete else 'Laplace '}transform"
    return WorkedResponse(title, total, steps, zero_input, zero_state, notes=notes)


@patient("discretize")
def discretize(sys: SystemLike, dt: Any) -> Worked:
    """Return as `value` the (A, B, C, D) that the samples obey when the input is held for `dt` at a time.

    >>> discretize(([[0, 1], [0, 0]], [0, 1]), sp.Symbol("T")).value.B.T
    Matrix([[T**2/2, T]])
    """
    G, discrete, spectrum = _read(sys, False)
    dt = exact_number(dt, "dt")
    if discrete or dt.is_positive is False:
        raise LinearSystemError(
            "The system is already in discrete time." if discrete else f"dt must be positive, but it is {dt}."
        )
    flow = matrix_exponential(G.A)
    numbers, integrating = spectrum.numbers, spectrum.polynomial * spectrum.numbers.variable
    poles = factorize(numbers, irreducible(numbers, integrating), s)
    found = residues([M @ numbers.array(G.B) for M in spectrum.adjugate], integrating, poles)
    integral = in_time(modes_of(found, poles), G.B.shape, t, discrete=False)
    sampled = ExactSystem(flow.value.xreplace({t: dt}), integral.xreplace({t: dt}), G.C, G.D)
    held = "A constant input u, from rest, takes the state to this times u."
    steps = [
        *flow.steps,
        step(held, (r"\int_0^t e^{A\tau}B\,d\tau", integral)),
        step("In both, let t be the sampling time. C and D stay as they are.", ("A_d", sampled.A), ("B_d", sampled.B)),
    ]
    notes = [*flow.notes, *poles.notes, *spectrum.notes]
    require_distinct_names(notes)
    return Worked("Sampling through a zero-order hold", sampled, steps, notes=notes)
