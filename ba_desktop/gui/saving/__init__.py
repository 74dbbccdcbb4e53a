"""Keeping the open project safe: its file, its lock, its passphrase and its autosave."""
