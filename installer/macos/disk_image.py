"""Putting the application in a disk image, and having Apple notarise that."""

from __future__ import annotations

import contextlib
import json
import subprocess
import time
from pathlib import Path

from workshop import NAME, Failure, fresh, run

_TRIES = 3
_PAUSE_SECONDS = 10


def write_image(application: Path, image: Path) -> None:
    """The application beside a link to Applications, to drag it on to."""
    run("codesign", "--verify", "--deep", "--strict", application)
    contents = fresh(application.with_name("image"))
    run("ditto", application, contents / application.name)
    (contents / "Applications").symlink_to("/Applications")
    create = ("hdiutil", "create", "-ov", "-fs", "HFS+", "-format", "ULMO", "-volname", NAME)
    # hdiutil fails while Spotlight or the malware scanner is looking at the new volume.
    for _ in range(_TRIES):
        with contextlib.suppress(Failure):
            run(*create, "-srcfolder", contents, image)
            return
        time.sleep(_PAUSE_SECONDS)
    raise Failure(f"hdiutil could not make {image.name}.")


def notarise(image: Path, identity: str, profile: str) -> None:
    """Apple's approval is stapled to the image, so that a Mac with no network can see it."""
    run("codesign", "--sign", identity, "--timestamp", image)
    notary = ("--keychain-profile", profile)
    submitted = subprocess.run(
        ["xcrun", "notarytool", "submit", image, *notary, "--wait", "--output-format", "json"],
        stdout=subprocess.PIPE,
    )
    # notarytool can end with 0 although Apple has refused.
    verdict = json.loads(submitted.stdout or "{}")
    if verdict.get("status") != "Accepted":
        if "id" in verdict:
            run("xcrun", "notarytool", "log", verdict["id"], *notary)
        raise Failure(f"{image.name} was not notarised: {verdict or 'notarytool says why above'}.")
    run("xcrun", "stapler", "staple", image)
