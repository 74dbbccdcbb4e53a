"""What a plan must keep within: each person's limits, the money and staff time."""
