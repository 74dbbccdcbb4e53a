"""Checking a Mac's wheels from the inside: a wheel's name can promise more than its code keeps."""

from __future__ import annotations

import tempfile
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from macholib import mach_o
from macholib.MachO import MachO

from acceptance import expect
from contents import is_metis, reachable, solver_plugins
from macos.bundle import OLDEST_MACOS, information

_MAGIC = (b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")
_PROCESSORS = {"arm64": 0x0100000C, "x86_64": 0x01000007}


@dataclass(frozen=True)
class Library:
    oldest_macos: tuple[int, int]
    needs: tuple[str, ...]


def check(wheels: dict[str, Path], architecture: str) -> None:
    found = {name: dict(_libraries(wheel, architecture)) for name, wheel in wheels.items()}
    every = {path: library for wheel in found.values() for path, library in wheel.items()}
    unfit = [
        p for p, library in every.items() if not library or library.oldest_macos > OLDEST_MACOS
    ]
    oldest = information()["LSMinimumSystemVersion"]
    claim = f"all {len(every)} libraries are built for {architecture} and macOS {oldest}"
    expect(every and not unfit, " ".join([claim, *unfit[:10]]))

    casadi = {PurePosixPath(path).name: lib for path, lib in found["casadi"].items() if lib}
    starts = ["_casadi.so", *(f"{name}.dylib" for name in solver_plugins(with_bonmin=False))]
    loaded = reachable(starts, lambda name: casadi.keys() & casadi[name].needs)
    highs = any(name.startswith("libhighs") for name in loaded)
    expect(highs and not any(map(is_metis, loaded)), "CasADi has HiGHS, which needs no METIS 4")


def _libraries(wheel: Path, architecture: str) -> Iterator[tuple[str, Library | None]]:
    with zipfile.ZipFile(wheel) as archive, tempfile.TemporaryDirectory() as folder:
        for name in archive.namelist():
            with archive.open(name) as member:
                is_library = member.read(4) in _MAGIC and PurePosixPath(name).suffix != ".a"
            if is_library:
                yield name, _read(archive.extract(name, folder), architecture)


def _read(file: str, architecture: str) -> Library | None:
    for part in MachO(file, allow_unknown_load_commands=True).headers:
        if part.header.cputype == _PROCESSORS[architecture]:
            oldest = 0
            for kind, command, _ in part.commands:
                if kind.cmd == mach_o.LC_BUILD_VERSION:
                    oldest = command.minos
                elif kind.cmd == mach_o.LC_VERSION_MIN_MACOSX:
                    oldest = command.version
            needs = (PurePosixPath(path).name for *_, path in part.walkRelocatables())
            return Library((int(oldest) >> 16, int(oldest) >> 8 & 0xFF), tuple(needs))
    return None
