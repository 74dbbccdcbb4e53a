"""The one place where a programme is edited, whether it is running or only a design."""
