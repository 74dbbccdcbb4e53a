"""The pinned wheels that the product needs on a system, which need not be this one."""

from __future__ import annotations

import email
import zipfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

from workshop import BUILD, PINS, Failure, dependencies, pip

PYTHON = "3.11"


@dataclass(frozen=True)
class System:
    """`tag` is as in a wheel's name; the rest are what requirements' markers may ask about."""

    tag: str
    sys_platform: str
    platform_system: str
    platform_machine: str

    def needs(self, requirement: Requirement, extras: Iterable[str] = ()) -> bool:
        markers = {
            "os_name": "nt" if self.sys_platform == "win32" else "posix",
            "platform_machine": self.platform_machine,
            "platform_system": self.platform_system,
            "python_full_version": f"{PYTHON}.9",
            "python_version": PYTHON,
            "sys_platform": self.sys_platform,
        }
        marker = requirement.marker
        return not marker or any(marker.evaluate(markers | {"extra": e}) for e in ("", *extras))


WINDOWS = System("win_amd64", "win32", "Windows", "AMD64")


def pins(system: System) -> dict[str, str]:
    lines = (line.partition("#")[0].strip() for line in PINS.read_text().splitlines())
    return {
        canonicalize_name(pin.name): next(iter(pin.specifier)).version
        for pin in map(Requirement, filter(None, lines))
        if system.needs(pin)
    }


def download(system: System, versions: dict[str, str]) -> dict[str, Path]:
    folder = BUILD / "downloads" / system.tag

    def at_hand() -> dict[str, Path]:
        wheels = ((parse_wheel_filename(file.name), file) for file in folder.glob("*.whl"))
        return {name: file for (name, v, *_), file in wheels if versions.get(name) == str(v)}

    if absent := [f"{name}=={versions[name]}" for name in versions.keys() - at_hand().keys()]:
        target = ("--platform", system.tag, "--python-version", PYTHON, "--only-binary=:all:")
        pip("download", "--no-deps", *target, "--dest", folder, *absent)
    return at_hand()


def resolve(
    system: System,
    wanted: Iterable[str] | None = None,
    fetch: Callable[[System, dict[str, str]], dict[str, Path]] = download,
) -> dict[str, Path]:
    """Each wheel by name. pip would follow the requirements of this system, not of that one."""
    pinned = pins(system)
    wheels: dict[str, Path] = {}
    followed: set[Requirement] = set()
    waiting = {r for r in map(Requirement, wanted or dependencies()) if system.needs(r)}
    while waiting:
        names = {requirement: canonicalize_name(requirement.name) for requirement in waiting}
        for requirement, name in names.items():
            if name not in pinned or pinned[name] not in requirement.specifier:
                raise Failure(f"{system.tag} needs {requirement}. Pin it in {PINS.name}.")
        wheels |= fetch(system, {name: pinned[name] for name in names.values()})
        followed |= waiting
        waiting = {
            further
            for requirement, name in names.items()
            for further in _requirements(wheels[name])
            if system.needs(further, requirement.extras)
        } - followed
    return wheels


def _requirements(wheel: Path) -> list[Requirement]:
    with zipfile.ZipFile(wheel) as archive:
        folder = next(f for f in zipfile.Path(archive).iterdir() if f.name.endswith(".dist-info"))
        fields = email.message_from_bytes((folder / "METADATA").read_bytes())
    return [Requirement(line) for line in fields.get_all("Requires-Dist", [])]
