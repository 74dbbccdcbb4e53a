"""How each participant is doing, by the scale and the register."""
