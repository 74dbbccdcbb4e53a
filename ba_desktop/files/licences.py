"""The licences of the software that BA Desktop runs on, read from the packages as installed."""

from __future__ import annotations

import platform
import re
import sys
import sysconfig
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from ba_desktop.core.bundled import RESOURCES

_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)(?!.*\.py[ci]?$)", re.IGNORECASE)
_LONGEST_TERMS = 60
# These wheels are under the LGPL, but lack its text or that of the GPL, which it builds on.
_NOTICES = {"casadi": "CasADi.txt", "pyside6-essentials": "Qt.txt", "shiboken6": "Qt.txt"}
_LGPL = ("LGPL-3.0.txt", "GPL-3.0.txt")
_NOT_OUR_TERMS = "LicenseRef-Qt-Commercial.txt"


@dataclass(frozen=True)
class Licence:
    """One package. `terms` is a short name, such as MIT; `text` is every notice, as plain text."""

    name: str
    version: str
    terms: str
    text: str


def third_party_licences() -> list[Licence]:
    """Python's licence and that of each package the product needs, in order of name."""
    licences = [_of_python(), *(_of_package(*named) for named in _packages().items())]
    return sorted(licences, key=lambda licence: licence.name.casefold())


def _packages() -> dict[str, metadata.Distribution]:
    found: dict[str, metadata.Distribution] = {}
    waiting = _direct_requirements()
    while waiting:
        requirement = waiting.pop()
        name = re.sub(r"[-_.]+", "-", re.split(r"[^\w.-]", requirement)[0]).lower()
        if name in found or re.search(r"\bextra\s*==", requirement):
            continue
        try:
            found[name] = metadata.distribution(name)
        except metadata.PackageNotFoundError:
            continue  # Only another system needs it.
        waiting += found[name].requires or []
    return found


def _direct_requirements() -> list[str]:
    try:
        return metadata.requires("ba-desktop") or []
    except metadata.PackageNotFoundError:
        checkout = (RESOURCES.parent / "pyproject.toml").read_text(encoding="utf-8")
        return tomllib.loads(checkout)["project"]["dependencies"]


def _of_package(name: str, package: metadata.Distribution) -> Licence:
    paths = [
        file
        for file in package.files or []
        if _LICENCE_FILE.match(file.name) or ".dist-info/licenses/" in file.as_posix()
    ]
    files = {
        re.sub(r"^.*?(\.dist-info/(licenses/)?|/licenses/)", "", path.as_posix()): path.locate()
        for path in sorted(paths, key=lambda path: (len(path.parts), path))
        if path.name != _NOT_OUR_TERMS
    }
    terms = _terms(package)
    if name in _NOTICES:
        ours = {file: RESOURCES / "licences" / file for file in (_NOTICES[name], *_LGPL)}
        files, terms = ours | files, "LGPL-3.0"
    elif name == "lxml":  # Its wheels hold iconv, but not the text of that library's licence.
        files["LGPL-2.1.txt"] = RESOURCES / "licences" / "LGPL-2.1.txt"
    text = _joined((title, Path(path)) for title, path in files.items())
    return Licence(package.name, package.version, terms, text or terms)


def _terms(package: metadata.Distribution) -> str:
    fields = package.metadata
    names = [*fields.get_all("License-Expression", []), *fields.get_all("License", [])]
    names += [
        classifier.rpartition(" :: ")[2]
        for classifier in fields.get_all("Classifier", [])
        if classifier.startswith("License ::")
    ]
    return next((name for name in names if len(name) <= _LONGEST_TERMS), "See the text")


def _of_python() -> Licence:
    homes = (sysconfig.get_path("stdlib"), sys.base_prefix)
    text = _joined(("LICENSE.txt", Path(home, "LICENSE.txt")) for home in homes)
    online = "https://docs.python.org/3/license.html"
    return Licence("Python", platform.python_version(), "PSF-2.0", text or online)


def _joined(files: Iterable[tuple[str, Path]]) -> str:
    """Each distinct text once, under its title. Installers leave out what they do not ship."""
    titles: dict[str, str] = {}
    for title, path in files:
        if path.is_file():
            titles.setdefault(path.read_text(encoding="utf-8", errors="replace").strip("\n"), title)
    return "\n\n\n".join(f"{title}\n{'=' * len(title)}\n\n{text}" for text, title in titles.items())
