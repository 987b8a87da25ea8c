"""State-space and transfer-function models, and the ways between them."""
