"""Visits and step goals: the options for each participant, and the choice among them."""
