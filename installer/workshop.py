"""What every build shares: its folders, its environment, and running other programs."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import Any

INSTALLER = Path(__file__).resolve().parent
ROOT = INSTALLER.parent
BUILD = ROOT / "build"
DIST = ROOT / "dist"
PINS = INSTALLER / "requirements.txt"
PINNED = ("--constraint", PINS, "--constraint", INSTALLER / "tools.txt")
NAME = "BA Desktop"


class Failure(Exception):
    """A build or a check cannot go on. The message says why, and what to do."""


def version() -> str:
    source = (ROOT / "ba_desktop" / "__init__.py").read_text(encoding="utf-8")
    return re.findall(r'^__version__ = "(.+)"', source, re.MULTILINE)[0]


def dependencies() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return project["dependencies"]


def say(step: str) -> None:
    print(f"== {step}", flush=True)


def run(*command: str | Path, **options: Any) -> None:
    if code := subprocess.call(command, **options):
        raise Failure(f"This ended with code {code}: {' '.join(map(str, command))}")


def pip(*arguments: str | Path, python: str | Path = sys.executable, **options: Any) -> None:
    run(python, "-m", "pip", "-qq", "--disable-pip-version-check", *arguments, **options)


def programs(environment: Path) -> Path:
    return environment / ("Scripts" if os.name == "nt" else "bin")


def make_environment(folder: Path) -> Path:
    """The Python of a virtual environment, which is made unless it is there already."""
    if not shutil.which("pip", path=programs(folder)):
        run(sys.executable, "-m", "venv", folder)
    return programs(folder) / "python"


def fresh(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


def build_wheel() -> Path:
    folder = fresh(BUILD / "wheel")
    pip("wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


def install_here(wheel: Path, *what_it_needs: str | Path) -> Path:
    """Install the product beside the build's tools, and return the folder of its programs."""
    pip("install", *what_it_needs)
    pip("install", "--no-deps", "--force-reinstall", wheel)
    return programs(Path(sys.prefix))


def need(program: str, *debian_packages: str) -> None:
    """Install a missing program when root on Debian; otherwise say how to."""
    if shutil.which(program):
        return
    command = ("apt-get", "install", "-y", "--no-install-recommends", *debian_packages)
    if sys.platform == "linux" and os.geteuid() == 0 and shutil.which("apt-get"):
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.call(["apt-get", "update"], env=quiet)
        run(*command, env=quiet)
    else:
        raise Failure(f"{program} is missing. On Debian or Ubuntu: sudo {' '.join(command)}")


def sha256(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def announce(installer: Path) -> None:
    """Write the checksum beside an installer, as `sha256sum --check` reads it."""
    checksum = installer.with_name(f"{installer.name}.sha256")
    checksum.write_bytes(f"{sha256(installer)}  {installer.name}\n".encode())
    say(f"Wrote {installer.relative_to(ROOT)}, {installer.stat().st_size / 1e6:.1f} MB")
