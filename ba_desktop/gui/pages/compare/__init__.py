"""The designs side by side, the search for a better one, and what the forecasts assume."""
