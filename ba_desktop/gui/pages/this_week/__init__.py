"""The coordinator's first page: what has to be done this week."""
