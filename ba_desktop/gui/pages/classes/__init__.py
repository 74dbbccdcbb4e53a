"""The classes, with their sessions, registers and members."""
