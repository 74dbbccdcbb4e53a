"""The system libraries that Qt's wheels expect Linux to have."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path

FONT_PACKAGE = "fonts-dejavu-core"
DEBIAN_PACKAGES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libX11.so.6": "libx11-6",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


def missing_packages(python: Path, platform: str) -> list[str]:
    """Debian's names for what the widgets and the platform plug-in cannot load."""
    locate = "import PySide6; print(PySide6.__path__[0])"
    qt = Path(subprocess.check_output([python, "-c", locate], text=True).strip()) / "Qt"
    needed = [qt / "lib/libQt6Widgets.so.6", qt / f"plugins/platforms/libq{platform}.so"]
    report = subprocess.run(["ldd", *needed], capture_output=True, text=True).stdout
    absent = {line.split()[0] for line in report.splitlines() if "not found" in line}
    packages = [package for library, package in DEBIAN_PACKAGES.items() if library in absent]
    if not any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        packages.append(FONT_PACKAGE)
    return packages


def ensure(python: Path, platform: str) -> None:
    """Install what is missing when root on Debian; otherwise exit with the command to run."""
    if sys.platform != "linux":
        return
    packages = missing_packages(python, platform)
    if not packages:
        return
    command = ["apt-get", "install", "-y", "--no-install-recommends", *packages]
    if os.geteuid() == 0 and shutil.which("apt-get"):
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.call(["apt-get", "update"], env=quiet)
        if subprocess.call(command, env=quiet) == 0:
            return
    sys.exit(
        "Qt needs system libraries that are missing. On Debian or Ubuntu, run this and try again:\n"
        f"  sudo apt-get update && sudo {' '.join(command)}"
    )
