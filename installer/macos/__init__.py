"""The macOS installer: an application frozen by PyInstaller, in a disk image."""
