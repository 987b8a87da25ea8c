"""Domains for the chapters' panels, whose quantities have no bound of their own but must still be drawn."""

from lstheory import LinearSystemError

from .sliders import Domain


def drawable(least: float = -1e6, most: float = 1e6, strict: bool = False) -> Domain:
    """Return a domain that goes as far as a panel's plots can follow."""
    return Domain(least, most, strict, "The plots cannot show other values.")


def require_nonzero(values: dict[str, float], why: str) -> None:
    """Refuse a 0 for any of these symbols."""
    for symbol, value in values.items():
        if not value:
            raise LinearSystemError(f"{symbol} must be a number other than 0. {why}")


SIZE, LENGTH, AMOUNT = drawable(), drawable(0, strict=True), drawable(0)
"""Of either sign, above 0, and at least 0."""

RATE = drawable(-1000, 1000)
"""For what moves a pole or a zero directly."""
