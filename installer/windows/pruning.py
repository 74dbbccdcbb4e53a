"""Taking out of the Windows wheels what the product cannot load. When in doubt, a file stays."""

from __future__ import annotations

import shutil
from collections.abc import Iterable
from pathlib import Path

import pefile

from contents import is_metis, qt_modules, reachable, solver_licences, solver_plugins
from workshop import Failure

_FOR_DEVELOPERS = {".a", ".c", ".cpp", ".exe", ".h", ".lib", ".pxd", ".pyi", ".pyx", ".whl"}
_UNUSED_FOLDERS = ("**/tests", "*.dist-info/sboms", "lxml/html", "pyqtgraph/examples")
_QT_PLUGINS = (
    "iconengines/*",
    *(f"imageformats/q{kind}.dll" for kind in ("gif", "ico", "jpeg", "svg")),
    *(f"platforms/q{kind}.dll" for kind in ("offscreen", "windows")),
    "styles/*",
)


def prune(packages: Path, with_bonmin: bool) -> None:
    for pattern in _UNUSED_FOLDERS:
        for folder in list(packages.glob(pattern)):
            shutil.rmtree(folder, ignore_errors=True)
    _keep_only(packages / "PySide6", _of_qt(packages / "PySide6"))
    _keep_only(packages / "casadi", _of_casadi(packages / "casadi", with_bonmin))
    _keep_only(packages, (f for f in packages.rglob("*") if f.suffix not in _FOR_DEVELOPERS))


def imports(library: Path) -> dict[str, list[str]]:
    """The functions that a library takes from each other library, whose name is in lower case."""
    tables = ("IMAGE_DIRECTORY_ENTRY_IMPORT", "IMAGE_DIRECTORY_ENTRY_DELAY_IMPORT")
    # pefile stops reading at this many symbols, and Qt's bindings import more than its default.
    pefile.MAX_IMPORT_SYMBOLS = 1 << 20
    with pefile.PE(library, fast_load=True) as image:
        image.parse_data_directories([pefile.DIRECTORY_ENTRY[table] for table in tables])
        return {
            entry.dll.decode().lower(): [f.name.decode() for f in entry.imports if f.name]
            for table in tables
            for entry in getattr(image, table.removeprefix("IMAGE_"), [])
        }


def _with_imports(libraries: Iterable[Path], folder: Path) -> set[Path]:
    at_hand = {file.name.lower(): file for file in folder.glob("*.dll")}
    return reachable(libraries, lambda file: [at_hand[n] for n in imports(file) if n in at_hand])


def _of_qt(qt: Path) -> set[Path]:
    plugins = [file for pattern in _QT_PLUGINS for file in (qt / "plugins").glob(pattern)]
    libraries = _with_imports([*(qt / f"{name}.pyd" for name in qt_modules()), *plugins], qt)
    # A module imports those of the libraries beneath it, as QtSvgWidgets does QtSvg.
    modules = [m for m in qt.glob("Qt*.pyd") if qt / f"Qt6{m.stem[2:]}.dll" in libraries]
    return {*libraries, *_with_imports(modules, qt), *qt.glob("*.py"), *qt.glob("support/*.py")}


def _of_casadi(casadi: Path, with_bonmin: bool) -> set[Path]:
    plugins = [casadi / f"{name}.dll" for name in solver_plugins(with_bonmin)]
    libraries = _with_imports([casadi / "_casadi.pyd", *plugins], casadi)
    if not with_bonmin and any(is_metis(library.name) for library in libraries):
        raise Failure("HiGHS needs METIS 4 in this CasADi, and METIS 4 may not be redistributed.")
    return {*libraries, *casadi.rglob("*.py"), *solver_licences(casadi, with_bonmin)}


def _keep_only(folder: Path, wanted: Iterable[Path]) -> None:
    kept = set(wanted)
    for path in sorted(folder.rglob("*"), reverse=True):
        if path.is_file() and path not in kept:
            path.unlink()
        elif path.is_dir() and not any(path.iterdir()):
            path.rmdir()
