"""The Windows installer: an embedded Python, launchers and the pinned wheels, packed by NSIS."""
