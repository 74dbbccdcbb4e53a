"""What the tests need of a disk."""

import os
import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

_NOBODY = 65534


def contents(folder):
    files = (file for file in folder.rglob("*") if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


@contextmanager
def read_only(folder):
    """A copy of `folder` that cannot be written. Root can write anywhere, so it stands down."""
    with tempfile.TemporaryDirectory(dir="/tmp") as name:  # Which every user can reach.
        copy = Path(shutil.copytree(folder, name, dirs_exist_ok=True))
        copy.chmod(0o555)
        user = os.geteuid()
        try:
            os.seteuid(user or _NOBODY)
        except OSError:
            pytest.skip("root cannot become another user here")
        try:
            yield copy
        finally:
            os.seteuid(user)
            copy.chmod(0o755)
