"""The model of `poles_and_response`: as a transfer function, as code, and in words."""

import numpy as np

import lstheory as ls
from lstheory.linalg.spectrum import margins

from ..listing import literal
from ..pole_pair import COMPLEX, pair
from ..scales import round_number

S_PLANE, Z_PLANE = "s (continuous)", "z (discrete)"
END = 15


def instants(poles: np.ndarray, discrete: bool) -> tuple[float, int]:
    """Return the end of the run and its number of samples. Fast poles get a shorter run, or more samples."""
    fastest = np.abs(poles).max()
    if discrete or fastest <= 2.5:
        return END, END + 1 if discrete else 151
    slowest = poles.real.max()
    end = round_number(1 / max(1 / END, -slowest / 8, slowest / 30, poles.imag.max() / 200))
    return end, int(np.clip(5 * end * fastest, 151, 2001))


def code(centre: float, spread: float, zero: float, kind: str, plane: str) -> str:
    """Write the lines that give the panel's result."""
    discrete = plane == Z_PLANE
    poles = pair(centre, spread, kind).round(12)
    (zeros, left), (end, samples) = after_cancelling(zero, poles), instants(poles, discrete)
    k, dt = literal(model(zeros, left, discrete).num[0]), ", dt=1" * discrete
    if zeros:
        system = f"ls.TransferFunction({k} * np.poly([zero]), den{dt})"
    else:
        system = f"ls.TransferFunction({k}, np.poly({literal(left)}){dt})  # the zero has cancelled a pole"
    return f"""
        den = [1, -2 * centre, centre**2 {"+" if kind == COMPLEX else "-"} spread**2]
        system = {system}
        t = np.linspace(0, {literal(end)}, {samples})
        impulse, step = ls.impulse_response(system, t), ls.step_response(system, t)
        stable = ls.classify_stability(ls.TransferFunction(1, den{dt})).verdict == "asymptotically stable"
    """


def after_cancelling(zero: float, poles: np.ndarray) -> tuple[list[float], np.ndarray]:
    """Return the zeros and the poles that are left."""
    cancelled = np.flatnonzero(poles == np.round(zero, 12))[:1]
    return [] if cancelled.size else [zero], np.delete(poles, cancelled)


def model(zeros: list[float], poles: np.ndarray, discrete: bool) -> ls.TransferFunction:
    """Return the transfer function with a gain of 1 at rest, if it can have one."""
    num, den = np.atleast_1d(np.poly(zeros)), np.poly(poles).real
    above, below = (np.prod(int(discrete) - np.array(roots)).real for roots in (zeros, poles))
    return ls.TransferFunction(num * (below / above if above and below else 1), den, 1 if discrete else None)


def remark(left: np.ndarray, zero: float, stable: bool, discrete: bool) -> str:
    """Say what matters most about the zero and the poles that it has `left` uncancelled."""
    margin, rest = margins(left, discrete).round(12).min(), int(discrete)
    if margin < 0:
        return f"A pole is {'outside the unit circle' if discrete else 'in the right half-plane'}, so its mode grows."
    if margin == 0:
        return f"A pole is on the {'unit circle' if discrete else 'imaginary axis'}, so its mode never dies out."
    if len(left) == 1:
        hidden = "" if stable else " That mode does not decay, and the least mismatch brings it back."
        return f"The zero cancels a pole, and one mode is left in the response.{hidden}"
    if zero == rest:
        return f"A zero at {rest} blocks a constant input, so the step response returns to 0."
    if zero > rest:
        where = "beyond z = 1" if discrete else "in the right half-plane"
        return f"The zero is {where}, so the step response sets off the wrong way."
    if left.imag.any():
        turn = f"{np.angle(left[0], deg=True):.3g}° each sample" if discrete else f"{left[0].imag:.3g} rad/s"
        return f"The complex pair makes a decaying oscillation, which turns at {turn}."
    if discrete and left.real.min() < 0:
        return "A negative real pole makes a mode that changes sign at every sample."
    return "Both poles are real, so their modes decay without oscillating."
