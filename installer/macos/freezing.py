"""Freezing the installed product with PyInstaller, by one recipe on macOS and on Linux."""

from __future__ import annotations

import json
import os
import plistlib
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import Any

from packaging.utils import canonicalize_name

from contents import is_metis, qt_modules, solver_licences, solver_plugins
from icons import write_icon
from macos import bundle
from workshop import INSTALLER, NAME, Failure, fresh, run

_PACKAGES = Path(sysconfig.get_path("platlib"))
_UNUSED = ("pyqtgraph.examples", "pyqtgraph.opengl", "tkinter")


def freeze(work: Path, shipped: Iterable[str], with_bonmin: bool, identity: str | None) -> Path:
    """The bundle or, on Linux, a folder. `shipped` names the packages that may go in it."""
    entitlements = fresh(work) / "entitlements.plist"
    entitlements.write_bytes(plistlib.dumps(bundle.ENTITLEMENTS))
    signing = {"codesign_identity": identity, "entitlements_file": entitlements}
    recipe = work / "recipe.json"
    given = {
        "name": NAME,
        "analysis": _analysis({"ba-desktop", *shipped}, with_bonmin),
        "consoles": {"ba": True, NAME: False},
        "signing": signing if identity else {},
        "bundle": {
            "icon": write_icon(work / bundle.ICON),
            "bundle_identifier": bundle.IDENTIFIER,
            "info_plist": bundle.information(),
        },
    }
    recipe.write_text(json.dumps(given, default=str, indent=1))
    run(
        *(sys.executable, "-m", "PyInstaller", "--log-level", "ERROR"),
        *("--workpath", work / "parts", "--distpath", work),
        *(Path(__file__).with_name("application.spec"), "--", recipe),
        cwd=work,
        env=os.environ | {"PYINSTALLER_CONFIG_DIR": str(work / "cache")},
    )
    application = work / (f"{NAME}.app" if sys.platform == "darwin" else NAME)
    if not with_bonmin and any(is_metis(file.name) for file in application.rglob("*")):
        raise Failure("METIS 4 is in the application, and may not be redistributed.")
    return application


def _analysis(shipped: set[str], with_bonmin: bool) -> dict[str, Any]:
    casadi, product = _PACKAGES / "casadi", _PACKAGES / "ba_desktop"
    suffix = ".dylib" if sys.platform == "darwin" else ".so"
    plugins = [casadi / f"{name}{suffix}" for name in solver_plugins(with_bonmin)]
    data = [f for f in product.rglob("*") if f.is_file() and f.suffix not in (".py", ".pyc")]
    data += solver_licences(casadi, with_bonmin)
    data += (_PACKAGES / "docx" / "templates").glob("*.*")
    # files.licences reads each package's own record of its licences.
    data += [
        _PACKAGES / file
        for name in shipped
        for file in metadata.files(name) or []
        if file.parts[0].endswith(".dist-info") and not {"sboms", "direct_url.json"} & {*file.parts}
    ]
    python_licence = Path(sysconfig.get_path("stdlib"), "LICENSE.txt")
    return {
        "scripts": [INSTALLER / "launch.py"],
        "binaries": _in_place(plugins),
        "datas": [*_in_place(data), (python_licence, ".")],
        "hiddenimports": [*_modules(product), *(f"PySide6.{name}" for name in qt_modules())],
        "excludes": [*_UNUSED, *_modules_outside(shipped)],
        # As files, not inside the executable, so that they can be replaced as the LGPL asks.
        # python-docx finds its templates by way of its modules' own folders.
        "module_collection_mode": dict.fromkeys(("casadi", "docx", "PySide6", "shiboken6"), "py"),
    }


def _in_place(files: Iterable[Path]) -> list[tuple[Path, Path]]:
    return [(file, file.parent.relative_to(_PACKAGES)) for file in files]


def _modules(package: Path) -> list[str]:
    """All of them, because the product loads some by name."""
    paths = (file.relative_to(_PACKAGES).with_suffix("") for file in package.rglob("*.py"))
    return [".".join(path.parts).removesuffix(".__init__") for path in paths]


def _modules_outside(shipped: set[str]) -> list[str]:
    """The build's own tools, which would be drawn in by any library that can use them."""
    return [
        module
        for module, owners in metadata.packages_distributions().items()
        if module.isidentifier() and shipped.isdisjoint(map(canonicalize_name, owners))
        # PyInstaller's start-up code is in these.
        if module not in ("PyInstaller", "_pyinstaller_hooks_contrib")
    ]
