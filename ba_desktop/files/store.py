"""Projects on disk: a zip of project.json and log.csv."""

from __future__ import annotations

import io
import json
import zipfile
import zlib
from pathlib import Path

import pandas as pd

from ba_desktop.clinic.log import VALUES, Log
from ba_desktop.clinic.project import Project
from ba_desktop.files.atomic import write_atomically
from ba_desktop.framework.errors import InputError

SUFFIX = ".baproj"
FORMAT_VERSION = 1


def save_project(project: Project, path: Path | str) -> None:
    content = io.BytesIO()
    document = {"format_version": FORMAT_VERSION, "project": project.model_dump(mode="json")}
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("project.json", json.dumps(document, indent=1))
        archive.writestr("log.csv", project.log.frame.to_csv(index=False, lineterminator="\r\n"))
    write_atomically(Path(path), content.getvalue())


def is_project(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def open_project(path: Path | str) -> Project:
    try:
        with zipfile.ZipFile(path) as archive:
            document = json.loads(archive.read("project.json"))
            newer = document["format_version"] > FORMAT_VERSION
            if not newer:
                log = _read_log(archive.read("log.csv"))
                return Project.model_validate(document["project"] | {"log": log})
    except OSError as error:
        raise InputError(f"{path} could not be opened: {error.strerror}.") from error
    except (zipfile.BadZipFile, zlib.error, KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path} is damaged, or is not a BA Desktop project.") from error
    raise InputError(f"{path} was saved by a newer BA Desktop. Update this one to open it.")


def _read_log(content: bytes) -> Log:
    frame = pd.read_csv(
        io.BytesIO(content),
        dtype={"participant": str},
        keep_default_na=False,
        na_values={name: [""] for name in VALUES},
    )
    return Log(frame)
