import sys
from types import SimpleNamespace

import pytest

from ba_desktop.cli import main


@pytest.fixture
def ba(capfd, monkeypatch):
    """Run `ba` with these arguments, and return its exit code and what it printed."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["ba", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        out, err = capfd.readouterr()
        return SimpleNamespace(code=ended.value.code, out=out, err=err)

    return run
