import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ba_desktop.core.bundled import DOCS
from ba_desktop.core.errors import InputError
from ba_desktop.files.programme_file import programme_text, read_programme, write_programme
from ba_desktop.files.programme_templates import templates
from ba_desktop.programme.programme import (
    PAPER_TRIAL,
    Absences,
    Capacity,
    ContactKind,
    Extras,
    Mode,
    Programme,
    Setting,
)

GOOD = """\
name = "Year"
days = 365
setting = "community"

[contacts.class]
mode = "group"
cost = 150
minutes = 60
seats = 15

[contacts.call]
mode = "phone"
cost = 20
minutes = 15

[[core]]
contact = "class"
weeks = "0-15, 26-46/4"

[extras]
contacts = ["call"]
most_per_person = 8
"""
RULE = '= 8\n[[follow_up]]\nwhen = "missed"\nsessions = 2\ncontact = "call"\n'
FAULTS = [
    ("days = 365", "", "days is missing", "days = 365"),
    ("days = 365", "days = 3", "days cannot be 3", "7"),
    ("days = 365", "days = 36.5", "days cannot be 36.5", "integer"),
    ("days = 365", 'days = "a year"', 'days cannot be "a year"', "integer"),
    ("days = 365", "days = true", "days cannot be true", "number"),
    ("days = 365", "days = 2026-01-01", "days cannot be 2026-01-01", "integer"),
    ("days = 365", "dayz = 365", "dayz is not a key", "Did you mean days?"),
    ("days = 365", "DAYS = 365", "DAYS is not a key", "Did you mean days?"),
    ("days = 365", "days = 100", "core.weeks has week 46", "raise days"),
    ("days = 365", "days = 365\ndays = 366", "days = 366", "key = value"),
    ("days = 365", "days = 365\ntarget_percent = 0.05", "target_percent", "0.5"),
    ("days = 365", "days = 365\nweekly_minutes = 9", "weekly_minutes", "under [capacity]"),
    ("days = 365", "days = 365\ncapacity = 9", "capacity is not", "[capacity]"),
    ("days = 365", f'days = 365\ncurrency = "{"x" * 13}"', "currency", "at most 12"),
    ('"community"', '"church"', "setting", "primary care"),
    ('"Year"', "“Year”", "name = “Year”", "straight double quotes"),
    ('"Year"', "2026", "name cannot be 2026", "string"),
    ('"phone"', '"video"', "contacts.call.mode", "'individual'"),
    ('mode = "phone"', "", "contacts.call.mode is missing", '"phone"'),
    ("cost = 20", "cost = -20", "contacts.call.cost", "greater than or equal to 0"),
    ("cost = 20", "cost = nan", "contacts.call.cost", "it must"),
    ("cost = 20", "cost = inf", "contacts.call.cost", "it must"),
    ("cost = 20", "cost = $20", "cost = $20", "signs of money"),
    ("cost = 20", "cost = 1,200", "cost = 1,200", "commas"),
    ("cost = 20", "cost = 20\nseats = 2", "contacts.call", "Only a group has seats"),
    ("cost = 20", "cost = 20\nzzz = 2", "contacts.call.zzz", "Use mode, cost"),
    ("seats = 15", "", "contacts.class", "Add seats"),
    ("seats = 15", "seats = 0", "contacts.class.seats", "1"),
    ("[contacts.call]", "[contacts]", "contacts.mode", "[contacts.call]"),
    ("[contacts.call]", "[contacts.Class]", "contacts", "Rename one"),
    ("[contacts.call]", '[contacts."a+b"]', "a+b", "plain words"),
    ("[[core]]", "[core]", "core is not", "double brackets"),
    ('contact = "class"', 'contact = "lesson"', "core.contact", "class and call"),
    ('contact = "class"', 'contacts = "class"', "core.contacts", "Did you mean contact?"),
    ('"0-15, 26-46/4"', '"15-0"', "core.weeks", "forwards"),
    ('"0-15, 26-46/4"', '"weekly"', "core.weeks", "0-15"),
    ('"0-15, 26-46/4"', '"0-364"', "core.weeks", "not days"),
    ('"0-15, 26-46/4"', '""', "core.weeks is empty", "0-15"),
    ('"0-15, 26-46/4"', "16", "core.weeks", "[0, 1, 2]"),
    ('"0-15, 26-46/4"', "[0, -1]", "core.weeks cannot be -1", "0"),
    ('"0-15, 26-46/4"', "[0, true]", "core.weeks cannot be true", "number"),
    ("[extras]", "[[extras]]", "extras is not", "one table"),
    ('["call"]', '"call"', "extras.contacts", '["call"]'),
    ('["call"]', '["text"]', "extras.contacts", "class and call"),
    ("most_per_person = 8", "", "extras.most_per_person is missing", "= 8"),
    ("= 8", '= 8\ncurrency = "USD"', "extras.currency", "top of the file"),
    ("= 8", "= 8\nleast_per_person = 9", "extras.least_per_person", "Change one"),
    ("= 8", "= 8\nspacing_days = 0", "extras.spacing_days", "1"),
    ("= 8", RULE.replace("[[follow_up]]", "[follow_up]"), "follow_up is not", "double brackets"),
    ("= 8", RULE.replace('"missed"', '"absent"'), "[[follow_up]]", '"slow start" or "regain"'),
    ("= 8", RULE.replace('when = "missed"', ""), "[[follow_up]]", 'when = "missed"'),
    ("= 8", RULE.replace("sessions = 2", ""), "follow_up.sessions is missing", "sessions = 2"),
    ("= 8", RULE.replace("= 2", "= 0"), "follow_up.sessions cannot be 0", "1"),
    ("= 8", RULE + "percent = 2", "follow_up.percent", "sessions"),
    ("= 8", RULE.replace('"call"', '"text"'), "follow_up.contact", "class and call"),
    ("= 8", RULE.replace('"call"', '"class"'), "follow_up.contact", "extras.contacts"),
]


def refusal(path):
    with pytest.raises(InputError) as raised:
        read_programme(path)
    assert str(path) in str(raised.value)
    return str(raised.value).removeprefix(str(path))


@pytest.mark.parametrize(("old", "new", "key", "cure"), FAULTS)
def test_a_bad_file_is_refused_with_the_key_and_the_cure(tmp_path, old, new, key, cure):
    (path := tmp_path / "p.toml").write_text(GOOD.replace(old, new), "utf-8")
    assert cure in refusal(path).partition(key)[2]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "days is missing"),
        (b"days = 30", "contacts is missing"),
        (b"days = 30\n[contacts]", "[contacts.call]"),
        (b"PK\x03\x04\xff\xfe\x00", "not text"),
        (b"a = " + b"[" * 5000, "too deep"),
        (b"days = " + b"9" * 5000, "not a valid programme file"),
        (GOOD.encode() + b"#" * 2**20, "too large"),
    ],
    ids=range(7),
)
def test_what_is_no_programme_is_refused(tmp_path, content, said):
    (path := tmp_path / "p.toml").write_bytes(content)
    assert said in refusal(path)


def test_a_folder_and_an_absent_file_are_refused(tmp_path):
    assert "cannot be opened" in refusal(tmp_path)
    assert "cannot be opened" in refusal(tmp_path / "absent.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_from_notepad_reads(tmp_path, encoding):
    text = GOOD.replace('name = "Year"\n', "").replace("\n", "\r\n")
    (path := tmp_path / "Año.toml").write_bytes(text.encode(encoding))
    programme = read_programme(path)
    assert (programme.name, programme.target_percent) == ("Año", 5)
    assert programme.core_weeks("class") == (*range(16), 26, 30, 34, 38, 42, 46)


@st.composite
def programmes(draw):
    def maybe(values):
        return draw(st.none() | values)

    words = st.text(min_size=1, max_size=6).filter(
        lambda name: name.isprintable() and name == name.strip() and "+" not in name
    )
    names = draw(st.lists(words, min_size=1, max_size=3, unique_by=str.casefold))
    days, money = draw(st.integers(7, 1100)), st.floats(0, 10**12)
    contacts = {
        name: {
            "mode": (mode := draw(st.sampled_from(Mode))),
            "cost": draw(money),
            "minutes": draw(st.floats(0, 1440)),
            "seats": draw(st.integers(1, 99)) if mode is Mode.GROUP else None,
            "effect": draw(st.floats(0, 3)),
            "attendance": maybe(st.floats(0.01, 1)),
        }
        for name in names
    }
    weeks = st.lists(st.integers(0, (days - 1) // 7), min_size=1)
    series = st.fixed_dictionaries({"contact": st.sampled_from(names), "weeks": weeks})
    most = draw(st.integers(0, 200))
    return Programme(
        name=draw(st.text(min_size=1)),
        days=days,
        target_percent=draw(st.floats(0.5, 30)),
        setting=maybe(st.sampled_from(Setting)),
        currency=draw(st.text(max_size=12)),
        cost_per_person=draw(money),
        run_in_days=draw(st.integers(0, 365)),
        contacts=contacts,
        core=draw(st.lists(series, max_size=3)),
        extras={
            "contacts": draw(st.lists(st.sampled_from(names), max_size=2)),
            "most_per_person": most,
            "least_per_person": draw(st.integers(0, most)),
            "longest_gap_days": maybe(st.integers(7, 1100)),
        },
        capacity={"weekly_minutes": maybe(money), "weekly_contacts": maybe(st.integers(0, 99))},
    )


@settings(max_examples=80)
@given(programme=programmes())
def test_any_programme_comes_back_from_its_file(tmp_path_factory, programme):
    write_programme(programme, path := tmp_path_factory.getbasetemp() / "any.toml")
    assert read_programme(path) == programme


def test_weeks_after_the_end_are_not_written(tmp_path):
    short = templates()[0].changed(days=84)
    write_programme(short, path := tmp_path / "p.toml")
    assert read_programme(path).core_contacts == short.core_contacts


def test_the_templates():
    year, twelve, monthly, trial = templates()
    assert [len(programme.core_contacts) for programme in (year, twelve, monthly)] == [26, 12, 13]
    assert trial.changed(name="") == PAPER_TRIAL
    assert 'weeks = "0-11"' in programme_text(twelve)


def test_the_manual_has_every_key_and_an_example_that_reads(tmp_path):
    manual = (DOCS / "programmes.md").read_text("utf-8")
    keys = {
        key for record in (ContactKind, Extras, Capacity, Absences) for key in record.model_fields
    }
    keys |= {*Programme.model_fields} - {"core", "extras", "capacity", "absences", "follow_up"}
    keys |= {key for rule in templates()[0].follow_up for key in type(rule).model_fields}
    assert not [key for key in keys if f"`{key}`" not in manual]
    (path := tmp_path / "p.toml").write_text(manual.split("```")[1].removeprefix("toml"))
    assert len(read_programme(path).core_contacts) == 22
