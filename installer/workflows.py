"""Linting the GitHub Actions workflows."""

from __future__ import annotations

import sys
from pathlib import Path

from workshop import ROOT, programs, run, say


def main() -> None:
    tools = programs(Path(sys.prefix))
    workflows = sorted((ROOT / ".github" / "workflows").glob("*.yml"))
    run(tools / "actionlint", "-shellcheck", tools / "shellcheck", *workflows, cwd=ROOT)
    run(tools / "zizmor", "--offline", "--quiet", *workflows, cwd=ROOT)
    say("The workflows pass actionlint, ShellCheck and zizmor")
