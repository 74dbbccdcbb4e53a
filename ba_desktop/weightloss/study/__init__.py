"""The design study (sections 5.3, 5.4 and A.1): programmes compared on simulated cohorts."""
