"""From files, folders and zips to sheets. A file's content tells its format, not its name."""

from __future__ import annotations

import io
import os
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.files.logs import limits
from ba_desktop.files.logs.formats.decoding import decode, decode_start
from ba_desktop.files.logs.formats.delimited import read_delimited
from ba_desktop.files.logs.headings import read_heading
from ba_desktop.files.logs.notices import Notice, Verdict
from ba_desktop.files.logs.sheet import Origin, Sheet

SUFFIXES = (
    *(".csv", ".tsv", ".tab", ".txt", ".prn", ".dat"),
    *(".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
    *(".json", ".jsonl", ".xml", ".html", ".htm", ".zip"),
)

_START_BYTES = 65_536
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {
    "xl/workbook.xml",
    "xl/workbook.bin",
    "content.xml",
    "[Content_Types].xml",
    "mimetype",
}
_UNPACKING_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError)


def read_sheets(paths: Sequence[Path], notices: list[Notice], task: Task) -> Iterator[Sheet]:
    """A fault in a file that the user named is an error; in any other, it joins `notices`."""
    files = list(_files(paths))
    for done, (path, origin) in enumerate(files):
        task.report(f"Reading {origin.label}", done, len(files))
        with _faults(origin, notices), path.open("rb") as stream:
            if stream.seekable():
                yield from _sheets(stream, path.stat().st_size, origin, notices, task)
            else:
                content = stream.read(limits.FILE_BYTES + 1)
                yield from _sheets(io.BytesIO(content), len(content), origin, notices, task)


def _files(paths: Sequence[Path]) -> Iterator[tuple[Path, Origin]]:
    paths = list(dict.fromkeys(paths))
    names, seen = Counter(path.name for path in paths), 0
    for path in paths:
        label = path.absolute().name or str(path)
        if names[path.name] > 1:
            label = f"{path.absolute().parent.name}/{label}"
        if not path.is_dir():
            yield path, Origin(label, str(path))
            continue
        for folder, folders, files in os.walk(path):
            folders[:] = sorted(name for name in folders if not name.startswith("."))
            limits.check_files(label, seen := seen + len(files))
            for file in (Path(folder, name) for name in sorted(files)):
                inner = file.relative_to(path).as_posix()
                if _may_be_a_log(inner) and file.is_file():
                    yield file, Origin(f"{label}/{inner}", str(file), named=False)


def _may_be_a_log(name: str) -> bool:
    path = PurePosixPath(name)
    hidden = any(part.startswith((".", "~$", "__MACOSX")) for part in path.parts)
    return path.suffix.lower() in SUFFIXES and not hidden


@contextmanager
def _faults(origin: Origin, notices: list[Notice]) -> Iterator[None]:
    try:
        yield
    except limits.TooLarge:
        raise
    except InputError as error:
        reason = str(error)
    except OSError as error:
        reason = f"It could not be opened: {error.strerror or error}."
    except _UNPACKING_FAULTS:
        reason = "It is damaged or incomplete. Save or download it again."
    else:
        return
    if origin.named:
        raise InputError(f"{origin.label}: {reason}") from None
    notices.append(Notice(Verdict.SKIPPED, origin.label, reason))


def _sheets(
    stream: IO[bytes], size: int, origin: Origin, notices: list[Notice], task: Task
) -> Iterator[Sheet]:
    start = stream.read(_START_BYTES)
    stream.seek(0)
    if start.startswith(_ZIP):
        with zipfile.ZipFile(stream) as archive:
            if _WORKBOOK_PARTS.isdisjoint(archive.namelist()):
                yield from _unzipped(archive, origin, notices, task)
                return
    if start.startswith((_ZIP, _OLD_OFFICE)):
        from ba_desktop.files.logs.formats.workbooks import read_workbook

        limits.check_bytes(origin.label, size, limits.FILE_BYTES)
        stream.seek(0)
        yield from read_workbook(stream.read(), origin, notices, task)
        return

    opening = decode_start(start).lstrip()
    if opening.startswith("<") and "HealthData" in opening:
        from ba_desktop.files.logs.formats.apple_health import read_apple_health

        limits.check_bytes(origin.label, size, limits.STREAMED_BYTES)
        yield read_apple_health(stream, start, origin, notices, task)
    elif origin.named or size <= _START_BYTES or _mentions_logs(origin, opening):
        limits.check_bytes(origin.label, size, limits.FILE_BYTES)
        yield from _from_text(stream.read(), origin, notices)
    else:
        raise InputError("It holds no weights, steps or visits.")


def _from_text(content: bytes, origin: Origin, notices: list[Notice]) -> Iterator[Sheet]:
    text, guessed = decode(content)
    if guessed:
        reason = f"It does not name its encoding, and was read as {guessed}. Check any accents."
        notices.append(Notice(Verdict.ASSUMED, origin.label, reason))
    if not text or text.isspace():
        raise InputError("The file is empty. Export it again.")
    if re.match(r"\s*(\{\s*[\"}]|\[\s*[\[{\]])", text):
        from ba_desktop.files.logs.formats.json_records import read_json

        yield from read_json(text, origin)
    elif re.match(r"\s*<(\?xml|!doctype|html|table|meta|head|body|div|style)", text, re.I):
        from ba_desktop.files.logs.formats.markup import read_markup

        yield from read_markup(text, origin)
    else:
        yield read_delimited(text, origin)


def _unzipped(
    archive: zipfile.ZipFile, origin: Origin, notices: list[Notice], task: Task
) -> Iterator[Sheet]:
    if isinstance(archive.fp, zipfile.ZipExtFile):
        raise InputError("It is a zip inside a zip. Unzip it first.")
    if any(name.endswith(".iwa") for name in archive.namelist()):
        raise InputError("It is a Numbers document. In Numbers, export it to Excel.")
    limits.check_files(origin.label, len(archive.infolist()))
    members = [member for member in archive.infolist() if _may_be_a_log(member.filename)]
    unpacked = sum(member.file_size for member in members)
    limits.check_bytes(origin.label, unpacked, limits.STREAMED_BYTES, "unpacks to")
    if any(member.flag_bits & 1 for member in members):
        raise InputError("It is protected by a password. Unzip it first.")
    for done, member in enumerate(members):
        inner = Origin(f"{origin.label}/{member.filename}", origin.key, named=False)
        task.report(f"Reading {inner.label}", done, len(members))
        with _faults(inner, notices), archive.open(member) as stream:
            yield from _sheets(stream, member.file_size, inner, notices, task)


def _mentions_logs(origin: Origin, opening: str) -> bool:
    """An account's export is mostly heart rates. This passes them over without parsing them."""
    if opening.startswith("<") and not re.search("<table", opening, re.I):
        return False
    words = {origin.stem, *re.findall(r"[^\W\d]{2,}", opening[:8000])}
    wanted = ("weight", "kg", "lb", "steps", "visit", "attended", "person")
    return any(read_heading(word).says(*wanted) for word in words)
