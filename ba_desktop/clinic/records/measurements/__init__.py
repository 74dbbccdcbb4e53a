"""Each person's readings, and which of them count."""
