"""Totals for the whole cohort: results, money and staff time."""
