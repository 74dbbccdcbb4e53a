"""Each participant's sessions, calls and visits, and how a new plan changes them."""
