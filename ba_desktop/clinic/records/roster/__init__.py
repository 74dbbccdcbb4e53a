"""What a project stores about each person, beside their log."""
