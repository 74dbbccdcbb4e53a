"""Using an installed BA Desktop, however it was installed. Only the standard library is needed."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from workshop import ROOT, Failure

SAMPLE = ROOT / "sample_projects" / "sample.baproj"
AWKWARD_NAME = "Jörg Łoś 診療所"
_PATIENCE_SECONDS = 900
# Systems differ in their mathematical libraries, and so in the last digits.
_TOLERANCE = 0.011
_STUDY = ("--people", "4", "--cohorts", "2", "--visits", "2", "--designs", "do-nothing,heuristic")


def expect(condition: object, claim: str) -> None:
    if not condition:
        raise Failure(f"Not so: {claim}")
    print(f"ok      {claim}", flush=True)


def use(*command: str | Path, code: int = 0) -> str:
    """What a program prints, run away from the checkout and from the user's own settings."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as elsewhere:
        clean = {name: v for name, v in os.environ.items() if not name.startswith("PYTHON")}
        done = subprocess.run(
            command,
            cwd=elsewhere,
            env=clean | {"BA_DESKTOP_HOME": elsewhere},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_PATIENCE_SECONDS,
        )
    if done.returncode != code:
        raise Failure(
            f"This ended with code {done.returncode}, not {code}: {' '.join(map(str, command))}\n"
            f"{done.stdout}{done.stderr}"
        )
    return done.stdout


def results(*ba: str | Path) -> dict[str, Any]:
    """A plan, made on a thread for each core, and a small study, made in a pool of processes."""
    commands: dict[str, Any] = {"plan": ("plan", SAMPLE), "study": ("simulate", *_STUDY)}
    return {name: json.loads(use(*ba, *command, "--json")) for name, command in commands.items()}


def differences(expected: Any, found: Any, place: str = "") -> Iterator[str]:
    """Dates, counts and words must be equal, and measurements nearly so."""
    if isinstance(expected, dict) and isinstance(found, dict) and expected.keys() == found.keys():
        for key in expected:
            yield from differences(expected[key], found[key], f"{place}/{key}")
    elif isinstance(expected, list) and isinstance(found, list) and len(expected) == len(found):
        for index, pair in enumerate(zip(expected, found, strict=True)):
            yield from differences(*pair, place=f"{place}/{index}")
    elif isinstance(expected, float) and isinstance(found, float):
        if not abs(expected - found) <= _TOLERANCE:
            yield f"{place}: {found}, not {expected}"
    elif expected != found:
        yield f"{place}: {found!r}, not {expected!r}"


def expect_same(expected: Any, found: Any, claim: str) -> None:
    different = list(differences(expected, found))
    how = "" if different else " (to the last digit)" if expected == found else " (nearly)"
    expect(not different, "\n".join([claim + how, *different[:20]]))


def check_programs(ba: Path, window: Path, expected: dict[str, Any], with_bonmin: bool) -> None:
    report = use(window, "--self-check")
    print(*(f"        {line}" for line in report.splitlines()), sep="\n")
    solved = any(line.startswith("ok") and "Bonmin" in line for line in report.splitlines())
    expect(solved == with_bonmin, f"--self-check passes, {'with' if with_bonmin else 'no'} Bonmin")

    found = results(ba)
    expect(any(person["visits"] for person in found["plan"]["participants"]), "ba plans visits")
    expect_same(expected["plan"], found["plan"], "the plan is that of the reference")
    expect_same(expected["study"], found["study"], "the study is that of the reference")

    with tempfile.TemporaryDirectory() as folder:
        workbook = Path(folder, f"{AWKWARD_NAME}.xlsx")
        use(ba, "plan", SAMPLE, "--out", workbook)
        expect(zipfile.is_zipfile(workbook), "ba writes a workbook with a non-ASCII name")
        expect(not use(ba, "plan", Path(folder, "absent.csv"), code=2), "bad input exits with 2")
