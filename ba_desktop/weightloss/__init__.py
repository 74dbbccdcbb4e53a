"""The weight-loss case of the paper (section 5), in kg, steps and day numbers."""
