"""`lstheory demo`: the panels alone, for the projector."""
