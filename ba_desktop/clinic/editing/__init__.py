"""The changes that staff make to a project. Each returns a new one."""
