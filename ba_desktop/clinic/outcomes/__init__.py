"""Measured results: what the scale and the register show, and how a standard judges them."""
