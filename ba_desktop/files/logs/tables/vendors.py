"""What each known source does that its files do not say. All else is recognised generally."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ba_desktop.files.logs.answers import DateOrder, Meaning
from ba_desktop.files.logs.vocabulary import words_of


@dataclass(frozen=True)
class Vendor:
    """Headings here are as `squashed` leaves them."""

    name: str = ""
    marks: tuple[str, ...] = ()
    """A table is from this source if it has all the headings of any one mark."""
    meanings: Mapping[str, Meaning] = field(default_factory=dict)
    first_column: Meaning | None = None
    fixed_unit: str | None = None
    usual_unit: str | None = None
    """Gives way to the user's word, and to a BMI column."""
    date_order: DateOrder | None = None
    missing: tuple[float, ...] = ()
    rows_are_visits: bool = False
    describes_people: bool = False
    """Whether its site and its other columns are kept as fields, even if everyone's are alike."""
    sexes: Mapping[str, str] = field(default_factory=dict)
    id_in_file_name: str = ""
    """A pattern whose group is the participant."""
    utc_offset: str = ""
    """The heading of the column that turns its times into the participant's own."""
    times_in_utc: bool = False
    counts_from_one: bool = False
    """Whether its day 1 is the day of the start, even in a file that has no day 1."""
    refusal: str = ""


_QUALTRICS_OWN = """startdate ipaddress progress durationinseconds finished responseid userlanguage
    locationlatitude locationlongitude distributionchannel"""

_CDISC_OWN = """studyid domain vsseq vstestcd paramcd vsorres vsorresu vsstresc vsstresn vsstresu
    avalc base chg pchg"""


def _cdisc(measure: str, value: str, unit: str) -> Vendor:
    """A trial's vital signs give each result several times, and each has its own unit."""
    return Vendor(
        "CDISC",
        (f"{measure} {value}",),
        meanings={
            **dict.fromkeys(_CDISC_OWN.split(), Meaning.IGNORED),
            measure: Meaning.MEASURE,
            value: Meaning.VALUE,
            unit: Meaning.UNIT,
        },
        counts_from_one=True,
    )


SOURCES = (
    *(
        _cdisc(measure, value, unit)
        for value, unit in (
            ("vsorres", "vsorresu"),
            ("vsstresn", "vsstresu"),
            ("vsstresc", "vsstresu"),
        )
        for measure in ("vstestcd", "vstest")
    ),
    *(_cdisc(measure, "aval", "avalu") for measure in ("param", "paramcd")),
    Vendor(
        "CDC DPRP",
        ("particip date weight", "orgcode date weight", "sesstype date weight"),
        meanings={
            **dict.fromkeys(("sessid", "enroll", "gender"), Meaning.IGNORED),
            "orgcode": Meaning.SITE,
            "sesstype": Meaning.MAKE_UP,
            "pa": Meaning.ACTIVITY_SINCE,
        },
        fixed_unit="lb",
        date_order=DateOrder.MDY,
        missing=(999, 998),
        rows_are_visits=True,
        describes_people=True,
        sexes={"1": "male", "2": "female"},
    ),
    Vendor(
        "Fitabase",
        (
            "activitydate totalsteps",
            "activityday steptotal",
            "activityhour steptotal",
            "activityhour steps00",
            "activityminute steps",
            "weightkg weightpounds ismanualreport",
        ),
        meanings={"logid": Meaning.IGNORED},
        date_order=DateOrder.MDY,
        id_in_file_name=r"(.+)_(?:daily|hourly|minute|weightLog)[A-Za-z]*_\d{8}_\d{8}",
    ),
    Vendor(
        "Fitbit",
        ("logid weight date",),
        meanings={"logid": Meaning.IGNORED},
        usual_unit="lb",
        date_order=DateOrder.MDY,
    ),
    Vendor("Fitbit", ("datetime value .json",), date_order=DateOrder.MDY, times_in_utc=True),
    Vendor(
        "Fitbit",
        ("timestamp weightgrams datasource", "timestamp steps datasource"),
        times_in_utc=True,
    ),
    Vendor(
        "A list of workouts",
        ("activityname steps", "activitytype title steps", "activitytype distance steps"),
        refusal="It lists workouts, whose steps are not a whole day's. Export daily steps instead.",
    ),
    Vendor(
        "Garmin",
        ("weightweight metadatacalendardate",),
        meanings={"metadatacalendardate": Meaning.DATE, "weightweight": Meaning.WEIGHT},
        fixed_unit="g",
    ),
    Vendor(
        "Garmin",
        ("calendardate totalsteps",),
        meanings={"userprofilepk": Meaning.IGNORED, "userprofileid": Meaning.IGNORED},
    ),
    Vendor(
        "REDCap",
        (
            "redcapeventname",
            "redcaprepeatinstance",
            "redcaprepeatinstrument",
            "eventname complete",
            "repeatinstance",
        ),
        meanings={"redcapdataaccessgroup": Meaning.SITE, "dataaccessgroup": Meaning.SITE},
        first_column=Meaning.PARTICIPANT,
    ),
    Vendor(
        "Samsung Health",
        ("starttime weight datauuid",),
        meanings={"starttime": Meaning.DATE},
        fixed_unit="kg",
        utc_offset="timeoffset",
    ),
    Vendor(
        "Samsung Health",
        ("daytime count datauuid", "daytime stepcount datauuid"),
        meanings={"daytime": Meaning.DATE, "count": Meaning.STEPS, "deviceuuid": Meaning.DEVICE},
    ),
    Vendor(
        "Samsung Health",
        ("starttime count datauuid",),
        meanings={
            **dict.fromkeys(("runstep", "walkstep", "endtime"), Meaning.IGNORED),
            "starttime": Meaning.DATE,
            "count": Meaning.STEPS,
            "deviceuuid": Meaning.DEVICE,
        },
        utc_offset="timeoffset",
    ),
    Vendor(
        "Qualtrics",
        ("startdate enddate responseid", "recordeddate responseid"),
        meanings={
            **dict.fromkeys(_QUALTRICS_OWN.split(), Meaning.IGNORED),
            "recordeddate": Meaning.SUBMITTED,
            "enddate": Meaning.SUBMITTED,
        },
    ),
    Vendor("Zepp Life", ("time weight height bmi fatrate",), fixed_unit="kg"),
)


def squashed(heading: str) -> str:
    return "".join(words_of(heading))


def source_of(headings: Iterable[str], file: str) -> Vendor:
    present = {*map(squashed, headings), "." + file.rpartition(".")[2].lower()}
    known = (
        vendor for vendor in SOURCES if any(present >= set(mark.split()) for mark in vendor.marks)
    )
    return next(known, Vendor())
