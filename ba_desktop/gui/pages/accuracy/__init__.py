"""How far the forecasts can be trusted."""
