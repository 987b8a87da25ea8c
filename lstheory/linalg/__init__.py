"""Matrix algorithms that know nothing of models."""
