"""What staff think in: a project, its participants, the clinic's rules and the schedule."""
