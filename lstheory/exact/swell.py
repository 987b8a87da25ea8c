"""Stopping an elimination in symbols as soon as its entries outgrow what anyone would read."""

from ..arrays import Array
from .field import Field
from .patience import too_large

MOST_ENTRY_TERMS = 40
"""Above and below the line together, in one entry. Sparse models stay well within it."""


class ShortField(Field):
    """A field that refuses long entries. Each row operation passes its outcome through `reduced`."""

    def reduced(self, M: Array) -> Array:
        """Return the entries as they are, if they are short."""
        if self.has_symbols:
            entries = M.flat if hasattr(M, "flat") else [M]
            if any(len(x.numer) + len(x.denom) > MOST_ENTRY_TERMS for x in entries if x):
                raise too_large("the formulas would fill pages", "Give some symbols values")
        return M


def term_count(M: Array) -> int:
    """Count the terms above and below the line, in all the entries of an array of fractions in symbols."""
    return sum(len(x.numer) + len(x.denom) for x in M.flat if x)
