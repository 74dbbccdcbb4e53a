"""Published evidence on real programmes, and fitting the calibrated model to it."""
