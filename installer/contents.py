"""Which parts of Qt and CasADi ship. Both wheels are mostly things that the product never loads."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from workshop import ROOT

Item = TypeVar("Item")

_QT_FOR_PYQTGRAPH = {"Core", "Gui", "OpenGL", "OpenGLWidgets", "Svg", "Test", "Widgets"}
# The folders of CasADi's licences that cover its core and HiGHS, and those that Bonmin adds.
_CORE_LICENCES = ("casadi", "FMI-", "highs-", "libz-")
_BONMIN_LICENCES = (
    *("bonmin-", "cbc-", "cgl-", "clp-", "coinutils-", "ipopt-"),
    *("metis-", "mumps-", "openblas-", "osi-"),
)


def qt_modules(package: Path = ROOT / "ba_desktop") -> set[str]:
    """Those that pyqtgraph loads, and any that the product's source names."""
    source = "\n".join(file.read_text(encoding="utf-8") for file in package.rglob("*.py"))
    imports = re.findall(r"PySide6\.\w+|from PySide6 import (?:\([^)]*\)|.*)", source)
    named = re.findall(r"\bQt[A-Z]\w*", " ".join(imports))
    return {f"Qt{name}" for name in _QT_FOR_PYQTGRAPH} | set(named)


def solver_plugins(with_bonmin: bool) -> list[str]:
    """CasADi loads these by name, so no library's imports lead to them."""
    return ["libcasadi_conic_highs", *["libcasadi_nlpsol_bonmin"] * with_bonmin]


def solver_licences(casadi: Path, with_bonmin: bool) -> list[Path]:
    wanted = _CORE_LICENCES + _BONMIN_LICENCES * with_bonmin
    folders = (casadi / "include" / "licenses").iterdir()
    files = (f for folder in folders if folder.name.startswith(wanted) for f in folder.rglob("*"))
    return sorted(file for file in files if file.is_file())


def is_metis(name: str) -> bool:
    """METIS 4 may not be redistributed without approval. Bonmin needs it; HiGHS does not."""
    return "coinmetis" in name.lower()


def reachable(starts: Iterable[Item], needs: Callable[[Item], Iterable[Item]]) -> set[Item]:
    """The starts, all that they need, and so on."""
    found: set[Item] = set()
    waiting = list(starts)
    while waiting:
        if (item := waiting.pop()) not in found:
            found.add(item)
            waiting += needs(item)
    return found
