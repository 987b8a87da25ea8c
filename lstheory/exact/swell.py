"""Stopping an elimination in symbols as soon as its entries outgrow what anyone would read."""

from ..arrays import Array
from .field import Element, Field
from .patience import too_large

MOST_ENTRY_TERMS = 40
"""Above and below the line together, in one entry. Sparse models stay well within it."""


class ShortField(Field):
    """A field that refuses long entries. Each row operation passes its outcome through `reduced`."""

    def reduced(self, M: Array) -> Array:
        """Return the entries as they are, if they are short."""
        if self.has_symbols and any(_terms(x) > MOST_ENTRY_TERMS for x in (M.flat if hasattr(M, "flat") else [M])):
            raise too_large("the formulas would fill pages", "Give some symbols values")
        return M


def term_count(M: Array) -> int:
    """Count the terms above and below the line, in all the entries of an array of fractions in symbols."""
    return sum(map(_terms, M.flat))


def _terms(x: Element) -> int:
    return len(x.numer) + len(x.denom) if x else 0
