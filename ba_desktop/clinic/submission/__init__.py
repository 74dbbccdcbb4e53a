"""The data that a programme sends to the CDC: its rows, and what is wrong with them."""
