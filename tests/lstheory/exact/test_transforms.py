"""Partial fractions, and the Laplace and z-transforms in both directions."""

import numpy as np
import pytest
import scipy.integrate
import scipy.linalg
import scipy.signal
import sympy as sp

import lstheory as ls
from lstheory import LinearSystemError, exact
from lstheory.exact import k, s, t, unit_step, z
from tests.lstheory.exact.oracles import (
    ONE,
    ROOT2,
    a,
    assert_close,
    assumed,
    b,
    meaning,
    numeric,
    shown,
    with_named_roots,
)

HALF, VALUES = sp.S.Half, {a: sp.Rational(3, 4), b: 2}
FRACTIONS = [
    (sp.S.Zero, s + 1),
    (sp.S(3), sp.S(2)),
    (s + 1, (s + 1) * (s + 2)),
    (s**4 + 1, 2 * s**2 + 3 * s + 1),
    (s + 3, s**2 * (s + 1) ** 4),
    (s**3 + 2, (s**2 + 2 * s + 5) ** 3),
    (s, (s**2 - 2) ** 2 * (s**2 + 1)),
    (s**2, s**4 + 3 * s**2 + 1),
    (s + 1, (s**3 + s + 1) ** 2),
    (s**2 - 3, s**5 - s - 1),
    (s, (s**2 + ROOT2 * s + 1) * (s + 1)),
    (s + a, (s + b) ** 2 * (s**2 + a**2)),
    (sp.S.One, s * (s**2 + a * s + b)),
    (s, s**3 + a * s + b),
]
every_fraction = pytest.mark.parametrize(("num", "den"), FRACTIONS)


@every_fraction
def test_the_terms_and_every_displayed_form_add_up_to_the_fraction(num, den):
    worked = exact.partial_fractions(num, den)
    values = with_named_roots(worked, VALUES) | {s: sp.Rational(5, 7)}
    terms = worked.polynomial + sum(c / (s - pole) ** power for pole, power, c in worked.terms)
    for form in (worked.value, terms, *map(meaning, shown(worked, "F(s)"))):
        assert_close(numeric(form, values), numeric(num / den, values))
    assert not worked.value.has(sp.I)


@pytest.mark.parametrize(("num", "den"), [FRACTIONS[i] for i in (2, 3, 4, 5, 6, 10, 11, 12)])
def test_the_displayed_h_gives_the_displayed_coefficients(num, den):
    covered = [step for step in exact.partial_fractions(num, den).steps if step.equations[0].name == "p"]
    assert covered
    for pole, h, *coefficients in ([line.value for line in step.equations] for step in covered):
        for j, coefficient in enumerate(coefficients):
            taylor = meaning(h).diff(s, j).subs(s, pole) / sp.factorial(j)
            assert_close(numeric(taylor, VALUES), numeric(coefficient, VALUES))


def test_the_hard_case_of_a_repeated_complex_pair():
    above, below = -3 + 4 * sp.I, -3 - 4 * sp.I
    terms = exact.partial_fractions([768], [1, 12, 86, 300, 625]).terms
    assert set(terms) == {(below, 1, 3 * sp.I), (below, 2, -12), (above, 1, -3 * sp.I), (above, 2, -12)}


def test_every_way_to_give_a_fraction():
    matrices = ([[0, 1], [-0.01, -0.2]], [0, 1], [1, 0])
    ways = [
        ([1], [1, 0.2, 0.01]),
        ([0, 1], np.array([0, 1, 0.2, 0.01])),
        (1 / (sp.Symbol("s", positive=True) + 0.1) ** 2,),
        (1, sp.Poly([1, 0.2, 0.01], s)),
        (ls.TransferFunction([1], [1, 0.2, 0.01]),),
        (ls.StateSpace(*matrices),),
        (matrices,),
    ]
    assert {exact.partial_fractions(*way).terms for way in ways} == {((-sp.Rational(1, 10), 2, 1),)}
    assert exact.partial_fractions(ls.TransferFunction([1], [1, 1], dt=1)).value == 1 / (z + 1)
    assert exact.partial_fractions((-a, b)).value == b / (s + a)


def test_assumptions_and_zeros_in_disguise():
    assert assumed(exact.partial_fractions(1 / ((s + a) * (s + b)))) == {a - b}
    assert assumed(exact.partial_fractions([1], [a, 1])) == {a}
    assert exact.partial_fractions([1], [ONE - 1, 1, 2]).terms == ((-2, 1, 1),)
    assert exact.partial_fractions(s + ONE, (s + 1) * (s + 2)).terms == ((-2, 1, 1),)


def test_a_constant_has_no_denominator_to_factor():
    assert "nothing to expand" in exact.partial_fractions([3], [2]).steps[0].reason


def coefficients(polynomial):
    return [float(c) for c in sp.Poly(polynomial.subs(VALUES), s).all_coeffs()]


@pytest.mark.parametrize(("num", "den"), FRACTIONS[2:3] + FRACTIONS[4:])
def test_the_inverses_are_the_impulse_responses(num, den):
    A, B, C, _ = scipy.signal.tf2ss(coefficients(num), coefficients(den))
    signal, sequence = exact.inverse_laplace(num, den), exact.inverse_z_transform(num.subs(s, z), den.subs(s, z))
    assert not sp.Tuple(signal.value, sequence.value).has(sp.I)
    at_one = numeric(signal.value, with_named_roots(signal, VALUES) | {t: 1})
    assert_close(at_one, (C @ scipy.linalg.expm(A) @ B).item())
    samples = [numeric(sequence.value, with_named_roots(sequence, VALUES) | {k: j}) for j in range(8)]
    assert_close(samples, [0, *((C @ np.linalg.matrix_power(A, j) @ B).item() for j in range(7))])


def test_an_improper_fraction_gives_impulses():
    assert exact.inverse_laplace(s**2 / (s + 1)).value == sp.DiracDelta(t, 1) - sp.DiracDelta(t) + sp.exp(-t)


SIGNALS = [
    sp.S.Zero,
    3 + t**3 * sp.exp(-a * t),
    t * sp.exp(-t) * sp.sin(2 * t + 1),
    sp.sin(t) ** 2 * sp.cos(3 * t),
    sp.cosh(t / 2) + 2**-t,
    sp.cos(b * t) - a * sp.sin(b * t),
    t * unit_step(t - 1) - sp.exp(-t) * unit_step(t - 2),
    unit_step(2 - t) * sp.sin(t),
    unit_step(t - a) * t + unit_step(t + b),
]


@pytest.mark.parametrize("signal", SIGNALS)
def test_the_laplace_transform_is_the_integral_and_comes_back(signal):
    worked, f = exact.laplace(signal), sp.lambdify(t, signal.subs(VALUES), "math")
    integral = scipy.integrate.quad(lambda x: f(x) * np.exp(-3 * x), 0, 20, points=[0.75, 1, 2], epsabs=1e-13)[0]
    for form in (worked.value, meaning(shown(worked, "F(s)")[0])):
        assert_close(numeric(form, VALUES | {s: 3}), integral)
    back = exact.inverse_laplace(worked.value).value
    assert_close([numeric(back, VALUES | {t: x}) for x in (0.3, 1.5, 2.5)], [f(x) for x in (0.3, 1.5, 2.5)])


SEQUENCES = [
    k**2 * (-HALF) ** k + 1,
    a**k * sp.cos(b * k),
    k * sp.sin(sp.pi * k / 3),
    sp.cos(k + 1) / 2**k,
    sp.sin(k) + 1,
    sp.cos(sp.pi * k) + sp.KroneckerDelta(k, 2),
    k * unit_step(k - 3) + unit_step(2 - k),
    HALF**k * unit_step(k - b),
]


@pytest.mark.parametrize("sequence", SEQUENCES)
def test_the_z_transform_is_the_sum_and_comes_back(sequence):
    worked = exact.z_transform(sequence)
    samples = [numeric(sequence, VALUES | {k: j}) for j in range(20)]
    for form in (worked.value, meaning(shown(worked, "F(z)")[0])):
        assert_close(numeric(form, VALUES | {z: 8}), np.polyval(samples[::-1], 1 / 8))
    back = exact.inverse_z_transform(worked.value).value
    assert_close([numeric(back, VALUES | {k: j}) for j in range(6)], samples[:6])


def test_impulses():
    assert exact.laplace(sp.DiracDelta(t) + t * sp.DiracDelta(2 * t - 6)).value == 1 + 3 * sp.exp(-3 * s) / 2
    assert exact.laplace(sp.DiracDelta(t + 1)).value == 0
    assert exact.inverse_laplace(sp.exp(-2 * s)).value == sp.DiracDelta(t - 2)


def test_the_region_of_convergence():
    assert exact.laplace(sp.exp(2 * t) * sp.sin(t) + 1).boundary == 2
    assert exact.z_transform((-3) ** k + 2**k).boundary == 3


def test_the_notes_on_a_delay_and_on_another_variable():
    assert "a > 0" in repr(exact.laplace(unit_step(t - a)).notes)
    assert "a > 0" in repr(exact.inverse_laplace(sp.exp(-a * s) / s).notes)
    assert "taken as a constant" in repr(exact.z_transform(2**a).notes)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: exact.partial_fractions([1, 2]), "only a numerator"),
        (lambda: exact.partial_fractions([1], [0, 0]), "cannot be zero"),
        (lambda: exact.partial_fractions([1], [ONE - 1]), "cannot be zero"),
        (lambda: exact.partial_fractions([], [1]), "cannot be empty"),
        (lambda: exact.partial_fractions([1], [s, 1]), "cannot hold s"),
        (lambda: exact.partial_fractions([1], [1, 1j]), "complex"),
        (lambda: exact.partial_fractions(1 / (a + 1)), "in terms of `exact.s`"),
        (lambda: exact.partial_fractions(sp.sqrt(s)), "ratio of polynomials"),
        (lambda: exact.partial_fractions((sp.eye(2), sp.eye(2))), "one input and one output"),
        (lambda: exact.inverse_laplace(z / (z - 1)), "in terms of `exact.s`"),
        (lambda: exact.inverse_laplace(1 / (s + t)), "holds t"),
        (lambda: exact.inverse_laplace(sp.exp(s) / s), "advance"),
        (lambda: exact.inverse_laplace(1 / (1 - sp.exp(-s))), "times delays"),
        (lambda: exact.inverse_laplace(ls.TransferFunction([1], [1, 1], dt=1)), "discrete time"),
        (lambda: exact.inverse_z_transform(z**2 / (z - 1)), "before k = 0"),
        (lambda: exact.laplace(sp.exp(t**2)), "not in the table"),
        (lambda: exact.laplace(1 / t), "not in the table"),
        (lambda: exact.laplace(sp.Function("f")(t)), "not in the table"),
        (lambda: exact.laplace(sp.exp(sp.I * t)), "must be real"),
        (lambda: exact.laplace(1 / s), "holds s"),
        (lambda: exact.laplace(sp.DiracDelta(t) ** 2), "product of impulses"),
        (lambda: exact.laplace(unit_step(t - a) * unit_step(t - b)), "comes last"),
        (lambda: exact.z_transform(sp.exp(-t)), "holds t"),
        (lambda: exact.z_transform(unit_step(k - HALF)), "no whole number"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(LinearSystemError, match=cause):
        call()
