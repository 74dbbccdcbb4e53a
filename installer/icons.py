"""The icon, in the formats that Windows and macOS want, drawn from the one SVG."""

from __future__ import annotations

import io
from pathlib import Path

import resvg_py
from PIL import Image

from workshop import ROOT

_PIXELS = {".ico": (256, 128, 64, 48, 40, 32, 24, 20, 16), ".icns": (1024, 512, 256, 128, 64, 32)}


def write_icon(file: Path) -> Path:
    """The file's suffix chooses the format. Each size is drawn afresh, to stay sharp."""
    svg = (ROOT / "resources" / "icon.svg").read_text(encoding="utf-8")
    largest, *smaller = (
        Image.open(io.BytesIO(resvg_py.svg_to_bytes(svg_string=svg, width=side, height=side)))
        for side in _PIXELS[file.suffix]
    )
    largest.save(file, append_images=smaller, sizes=[(s, s) for s in _PIXELS[file.suffix]])
    return file
