"""The Outcomes page."""
