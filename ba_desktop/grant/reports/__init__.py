"""A grant's forecast as sections of a report, and the proposal that is made of them."""
