"""A project as the bytes of a .baproj file, and back. docs/projects.md describes the format."""

from __future__ import annotations

import io
import json
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any

from ba_desktop.clinic.records.accepted import Goal
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.core.record import Record
from ba_desktop.files.project.encryption import SALT_BYTES, SCHEME, Key
from ba_desktop.files.project.stored_log import frame_from_csv, log_to_csv
from ba_desktop.files.project.upgrades import UPGRADES

MOST_BYTES = 2**30
_MANIFEST, _FIELDS, _LOG, _SEALED = "format.json", "project.json", "log.csv", "sealed.bin"


class Damaged(InputError):
    """The file is not a whole project."""


class TooNew(InputError):
    """A later version of the product wrote the file."""


class PassphraseNeeded(InputError):
    """The file is encrypted, and the passphrase is missing or wrong."""


def format_version() -> int:
    return len(UPGRADES) + 1


class Packer:
    """Packs a project again and again, without spelling out its bulk each time.

    The log and the accepted plans are immutable, and most edits leave them as they are.
    """

    def __init__(self) -> None:
        self._spelt: dict[int, tuple[object, bytes]] = {}
        """By identity. Each part is kept too, so that nothing else can come to have its id."""

    def pack(self, project: Project) -> bytes:
        """The same project always gives the same bytes."""
        before, spelt = self._spelt, {}

        def once(part: Any, spell: Callable[[Any], bytes]) -> bytes:
            spelt[id(part)] = before.get(id(part)) or (part, spell(part))
            return spelt[id(part)][1]

        plans = b", ".join(once(plan, _json) for plan in project.accepted)
        fields = [_json(project, "accepted").removesuffix(b"}"), b', "accepted": [', plans, b"]}"]
        log = once(project.log, log_to_csv)
        self._spelt = spelt
        return _zipped({_MANIFEST: [_manifest()], _FIELDS: fields, _LOG: [log]})


def pack(project: Project) -> bytes:
    return Packer().pack(project)


def seal(plain: bytes, key: Key | None) -> bytes:
    """The file to write for `plain`. Without a key, that is `plain` itself."""
    if key is None:
        return plain
    manifest = _manifest(encryption=SCHEME, salt=key.salt.hex())
    members = {_MANIFEST: [manifest], _SEALED: [key.encrypt(plain, manifest)]}
    return _zipped(members, zipfile.ZIP_STORED)


@dataclass(frozen=True, repr=False)
class Archive:
    """A file's bytes, known by their checksums to be as they were written."""

    name: str
    """What messages call it."""
    content: bytes
    members: dict[str, bytes]
    version: int
    salt: bytes | None

    @classmethod
    def of(cls, content: bytes, name: str) -> Archive:
        with _damage_reported(name), zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = {_MANIFEST: _member(archive, _MANIFEST)}
            version, salt = _read_manifest(members[_MANIFEST], name)
            for member in [_SEALED] if salt else [_FIELDS, _LOG]:
                members[member] = _member(archive, member)
        return cls(name, content, members, version, salt)

    @property
    def encrypted(self) -> bool:
        return self.salt is not None

    def key_for(self, passphrase: str | None) -> Key | None:
        """The key that `passphrase` gives for this file, which may be the wrong one."""
        if not self.encrypted:
            return None
        if not passphrase:
            raise PassphraseNeeded(f"{self.name} is protected by a passphrase.")
        return Key.derive(passphrase, self.salt)

    def plain(self, key: Key | None) -> bytes | None:
        """The file as it would be without a passphrase, or None if `key` does not open it."""
        if not self.encrypted:
            return self.content
        return key.decrypt(self.members[_SEALED], self.members[_MANIFEST]) if key else None

    def resealed(self, key: Key | None, old_key: Key | None = None) -> bytes:
        """The file under `key`. One that `old_key` does not open stays under its own."""
        plain = self.plain(old_key)
        return self.content if plain is None else seal(plain, key)

    def project(self, key: Key | None = None) -> Project:
        plain = self.plain(key)
        if plain is None:
            raise PassphraseNeeded(f"That is not the passphrase of {self.name}.")
        inner = Archive.of(plain, self.name) if self.encrypted else self
        with _damage_reported(self.name):
            fields = json.loads(inner.members[_FIELDS], object_hook=_sharing_goals())
            frame = frame_from_csv(inner.members[_LOG])
            for upgrade in UPGRADES[inner.version - 1 :]:
                fields, frame = upgrade(fields, frame)
            return Project.model_validate(fields | {"log": Log(frame)})


def _sharing_goals() -> Callable[[dict[str, Any]], Any]:
    """A JSON hook that makes each step goal once. Large projects repeat a few a million times.

    Calling back into Python also lets the window's thread run while the file is parsed.
    """
    goal = cache(Goal)
    return lambda fields: goal(**fields) if _is_goal(fields) else fields


def _is_goal(fields: dict[str, Any]) -> bool:
    """A person's own fields may have these two names as well, but they hold only text."""
    return type(fields.get("steps")) is int and fields.keys() == {"start", "steps"}


def _json(record: Record, *without: str) -> bytes:
    return json.dumps(record.model_dump(mode="json", exclude=set(without))).encode()


def _manifest(**encryption: str) -> bytes:
    return json.dumps({"format_version": format_version(), **encryption}).encode()


def _read_manifest(content: bytes, name: str) -> tuple[int, bytes | None]:
    """The version, and the salt if the file is encrypted."""
    manifest = json.loads(content)
    version = manifest["format_version"]
    if type(version) is not int or version < 1:
        raise ValueError("not a format version")
    if version > format_version():
        raise TooNew(
            f"{name} was saved by a newer BA Desktop, and has been left as it is. "
            "Update BA Desktop on this computer to open it."
        )
    if "encryption" not in manifest:
        return version, None
    salt = bytes.fromhex(manifest["salt"])
    if manifest["encryption"] != SCHEME or len(salt) != SALT_BYTES:
        raise ValueError("unknown encryption")
    return version, salt


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    size = archive.getinfo(name).file_size
    if size > MOST_BYTES:
        raise ValueError("far larger than any project")
    with archive.open(name) as member:
        return member.read(size + 1)  # Reaching the end is what checks the checksum.


def _zipped(members: Mapping[str, Iterable[bytes]], method: int = zipfile.ZIP_DEFLATED) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method, compresslevel=3) as archive:
        for name, pieces in members.items():
            with archive.open(name, "w") as member:
                member.writelines(pieces)
    return content.getvalue()


@contextmanager
def _damage_reported(name: str) -> Iterator[None]:
    """Damaged bytes make zipfile, json, pandas and pydantic raise errors of a dozen kinds."""
    try:
        yield
    except (TooNew, MemoryError):
        raise
    except Exception as error:
        raise Damaged(f"{name} is damaged, or is not a BA Desktop project.") from error
