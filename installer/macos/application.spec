# PyInstaller's part of the recipe in freezing.py. BUNDLE does nothing except on a Mac.

import json
import sys
from pathlib import Path

given = json.loads(Path(sys.argv[1]).read_text())

analysis = Analysis(**given["analysis"])
code = PYZ(analysis.pure), analysis.scripts
programs = [
    EXE(*code, exclude_binaries=True, name=name, console=console, **given["signing"])
    for name, console in given["consoles"].items()
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name=given["name"])
BUNDLE(folder, name=given["name"] + ".app", **given["bundle"])
