import io
import json
import random
import zipfile
from datetime import date

import pytest

from ba_desktop.clinic.records.accepted import AcceptedPlan, Goal
from ba_desktop.clinic.records.project import Project
from ba_desktop.files.project import archive as project_format
from ba_desktop.files.project.archive import (
    Archive,
    Damaged,
    Packer,
    PassphraseNeeded,
    TooNew,
    pack,
    seal,
)
from ba_desktop.files.project.encryption import Key
from ba_desktop.files.project.store import open_project
from tests import people
from tests.files import version_1, version_2, version_3
from tests.files.any_project import any_log, any_record

KEY = Key(b"s" * 16, b"k" * 32)
SMALL = people.project_of(("007", 0, 80.5), ("NA", 1, None, 4000)).with_participant(
    "007", name="Jo"
)


def unpack(content, key=None):
    return Archive.of(content, "p.baproj").project(key)


def undated(project):
    """Versions 1 and 2 did not keep the day on which a detail became known."""

    def without_dates(people):
        return {id: person.changed(recorded_on={}) for id, person in people.items()}

    imports = [record.changed(details=without_dates(record.details)) for record in project.imports]
    changes = {"roster": without_dates(project.roster), "imports": tuple(imports)}
    return project.model_copy(update=changes)


def members_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rezipped(content, changes):
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as archive:
        for name, member in (members_of(content) | changes).items():
            if member is not None:
                archive.writestr(name, member)
    return result.getvalue()


@pytest.mark.parametrize("seed", range(25))
def test_any_project_comes_back_exactly(seed):
    project = any_record(Project, random.Random(seed))
    assert unpack(pack(project)) == project


@pytest.mark.parametrize("seed", range(40))
def test_any_log_comes_back_exactly(seed):
    log = any_log(random.Random(seed))
    assert unpack(pack(Project(log=log))).log == log


@pytest.mark.parametrize("file", [version_1.PLAIN, version_1.ENCRYPTED], ids=lambda file: file.stem)
def test_files_of_version_1_open_whole(file):
    assert open_project(file, passphrase=version_1.PASSPHRASE) == undated(version_1.every_field())


@pytest.mark.parametrize("file", [version_2.PLAIN, version_2.ENCRYPTED], ids=lambda file: file.stem)
def test_files_of_version_2_open_whole(file):
    assert open_project(file, passphrase=version_1.PASSPHRASE) == undated(version_2.every_part())


@pytest.mark.parametrize("file", [version_3.PLAIN, version_3.ENCRYPTED], ids=lambda file: file.stem)
def test_files_of_version_3_open_whole(file):
    assert open_project(file, passphrase=version_1.PASSPHRASE) == version_3.every_part()


def test_half_an_emoji_does_not_stop_a_save():
    project = SMALL.with_participant("007", name="Jo \ud83d")
    assert unpack(pack(project)) == project


def test_a_log_longer_than_one_batch_comes_back():
    project = people.project_of(*((f"P{n % 101}", n // 101, 60 + n / 997) for n in range(10_500)))
    assert unpack(pack(project)) == project


def test_a_packer_that_remembers_gives_the_same_bytes_as_a_new_one():
    packer, whole = Packer(), version_1.every_field()
    for number in range(20):
        plan = whole.accepted[0].changed(expected_successes=number)
        project = whole.model_copy(update={"accepted": (*whole.accepted, plan)[: number % 3]})
        if number % 2:
            project = project.with_import(people.project_of(("A", number, 70)).log)
        assert packer.pack(project) == pack(project)


def test_the_file_is_as_documented():
    members = members_of(pack(SMALL.with_import(people.project_of(('a,"5%"', 2, 70)).log)))
    assert json.loads(members["format.json"]) == {"format_version": 3}
    assert json.loads(members["project.json"])["roster"]["007"]["name"] == "Jo"
    assert members["log.csv"].decode().splitlines() == [
        "participant,date,weight_kg,steps,step_goal,visit",
        "007,2025-01-06,80.5,,,",
        "NA,2025-01-07,,4000,,",
        "a%2C%225%25%22,2025-01-08,70,,,",
    ]


def test_the_same_project_gives_the_same_bytes_at_any_time(monkeypatch):
    monkeypatch.setattr(project_format, "UPGRADES", [])
    first = pack(SMALL)
    monkeypatch.setattr("time.time", lambda: 2e9)
    assert pack(SMALL) == first


@pytest.mark.parametrize("key", [None, KEY], ids=["plain", "encrypted"])
def test_no_changed_or_missing_byte_is_misread(key):
    whole = seal(pack(SMALL), key)
    refused = 0
    for place in range(0, len(whole), 3):
        with pytest.raises(Damaged):
            unpack(whole[:place], key)
        changed = whole[:place] + bytes([whole[place] ^ 1 << place % 8]) + whole[place + 1 :]
        try:
            assert unpack(changed, key) == SMALL  # A zip's dates, say, carry nothing.
        except Damaged:
            refused += 1
    assert refused > len(whole) / 3 / 2


@pytest.mark.parametrize(
    "changes",
    [
        {"log.csv": None},
        {"log.csv": b"participant,date,steps\nA,2025-01-06,1\nA,2025-01-06,2\n"},
        {"log.csv": b"participant,date,steps\nA,,1\n"},
        {"project.json": b'{"settings": {"days": -1}}'},
        {"project.json": b"[]"},
        {"format.json": b'{"format_version": 0}'},
        {"format.json": b'{"format_version": "1"}'},
    ],
)
def test_a_whole_zip_of_wrong_contents_is_damaged(changes):
    with pytest.raises(Damaged, match=r"p\.baproj is damaged"):
        unpack(rezipped(pack(SMALL), changes))


def test_a_newer_version_is_refused_whatever_else_it_holds():
    newer = {"format.json": b'{"format_version": 99, "encryption": "new"}', "log.csv": None}
    with pytest.raises(TooNew, match="newer BA Desktop"):
        unpack(rezipped(pack(SMALL), newer))


def test_upgrades_run_one_step_at_a_time_from_the_files_version(monkeypatch):
    def step(mark):
        return lambda fields, log: (
            fields | {"name": fields["name"] + mark},
            log.assign(steps=log["steps"] + 1),
        )

    monkeypatch.setattr(project_format, "UPGRADES", [])
    first = pack(SMALL)
    monkeypatch.setattr(project_format, "UPGRADES", [step("2")])
    second, old_backup = pack(SMALL), seal(first, KEY)
    monkeypatch.setattr(project_format, "UPGRADES", [step("2"), step("3")])
    opened = [unpack(content, KEY) for content in (first, old_backup, second, pack(SMALL))]
    assert [project.name for project in opened] == ["23", "23", "3", ""]
    assert [project.log.frame["steps"].max() for project in opened] == [4002, 4002, 4001, 4000]


def test_a_deliberate_change_to_an_encrypted_file_is_noticed():
    whole = seal(pack(SMALL), KEY)
    for name, member in members_of(whole).items():
        with pytest.raises(PassphraseNeeded):
            unpack(rezipped(whole, {name: member + b" "}), KEY)


def test_no_two_encryptions_share_a_nonce():
    nonces = {members_of(seal(b"same", KEY))["sealed.bin"][:12] for _ in range(20)}
    assert len(nonces) == 20


def test_a_goal_that_many_people_have_is_read_once():
    goals = dict.fromkeys("AB", (Goal(start=date(2025, 1, 6), steps=6000),))
    days = dict.fromkeys(("accepted_on", "as_of"), date(2025, 1, 5))
    project = Project(accepted=[AcceptedPlan(**days, expected_successes=1, visits={}, goals=goals)])
    read = Archive.of(pack(project), "saved").project().accepted[0].goals
    assert read == goals
    assert read["A"][0] is read["B"][0]
