"""Everyone in the project, with those who need attention first."""
