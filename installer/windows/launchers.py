"""The small programs that start the installed Python, compiled by Zig on any system."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path
from string import Template

from packaging.version import Version

from workshop import BUILD, NAME, run, version

HERE = Path(__file__).parent
RUNTIME = "ba-runtime"
PYTHON_DLL = "python311.dll"


def compile_c(*arguments: str | Path) -> None:
    caches = dict.fromkeys(("ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR"), str(BUILD / "zig"))
    compiler = (sys.executable, "-m", "ziglang", "cc", "-target", "x86_64-windows-gnu")
    run(*compiler, "-Os", "-s", *arguments, env=os.environ | caches)


def four_numbers(separator: str) -> str:
    """The version, as Windows wants it."""
    return separator.join(map(str, (*Version(version()).release, 0, 0, 0)[:4]))


def write_launchers(folder: Path, icon: Path) -> None:
    """`ba-desktop` is the window with a console, in which --self-check can be read and awaited."""
    script = icon.with_name("launcher.rc")
    template = Template((HERE / script.name).read_text())
    script.write_text(template.substitute(version=version(), numbers=four_numbers(",")))
    shutil.copy(HERE / "launcher.manifest", icon.parent)

    def write(program: Path, module: str, runtime: str, windowed: bool) -> None:
        names = {"MODULE": module, "RUNTIME": runtime, "PYTHON_DLL": PYTHON_DLL}
        flags = [f'-D{name}=L"{value}"' for name, value in names.items()]
        flags += ["-DWINDOWED", "-Wl,--subsystem,windows"] * windowed
        compile_c("-municode", *flags, HERE / "launcher.c", script, "-o", program)

    write(folder / f"{NAME}.exe", "launch", RUNTIME, windowed=True)
    write(folder / "ba.exe", "launch", RUNTIME, windowed=False)
    shutil.copy(folder / "ba.exe", folder / "ba-desktop.exe")
    write(folder / RUNTIME / "user-path.exe", "user_path", f"..\\\\{RUNTIME}", windowed=True)
