"""How a table's columns go together: for each column of readings, where its who and when are.

Long, wide and side-by-side tables all come down to a list of these series. `shapes` gives each
column the meaning that it could have; `person`, `day` and `rivals` choose among columns that could
have the same one, or ask.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace

from ba_desktop.files.logs.answers import (
    COUNT_UNITS,
    DETAILS,
    GROUPINGS,
    MEASURES,
    PERSONAL,
    SESSION_VALUES,
    Answers,
    Meaning,
    Question,
)
from ba_desktop.files.logs.elapsed import AT_START, Elapsed
from ba_desktop.files.logs.headings import HeadingMatch, read_heading
from ba_desktop.files.logs.layout.columns import LogColumn, having, reassigned
from ba_desktop.files.logs.layout.counted import counting_questions, start_of
from ba_desktop.files.logs.layout.day import day_of, distance, settle_days
from ba_desktop.files.logs.layout.details import (
    find_kinds,
    find_topics,
    is_about_calls,
    is_diary,
    name_details,
)
from ba_desktop.files.logs.layout.evidence import Evidence
from ba_desktop.files.logs.layout.person import settle_person
from ba_desktop.files.logs.layout.qualifiers import unclear_flags, unclear_steps
from ba_desktop.files.logs.layout.rivals import is_part_of_steps, settle_rivals
from ba_desktop.files.logs.layout.shapes import read_columns
from ba_desktop.files.logs.tables.table import LogTable
from ba_desktop.files.logs.vocabulary import words_of

_REPEAT_WEIGHINGS = range(4)
_HOURS_IN_A_DAY = 24
_ONE_OF_EACH = (
    *(Meaning.TIME, Meaning.UNIT, Meaning.DEVICE, Meaning.BMI, Meaning.YEAR, Meaning.MONTH),
    *(Meaning.SUBMITTED, Meaning.CONTACT, *SESSION_VALUES, *DETAILS, *GROUPINGS),
)


@dataclass(frozen=True)
class Series:
    column: LogColumn
    who: LogColumn | None
    when: LogColumn | None
    """None where the date is in the heading, or is nowhere."""
    days_after: int = 0
    parts: tuple[LogColumn, ...] = ()
    """Added to it: the pounds beside stones, or the steps of the rest of the day."""
    stand_ins: tuple[LogColumn, ...] = ()
    """For rows where this column is empty: the weight in other units, or the kind of contact."""
    elapsed: Elapsed | None = None
    """The time since the start that its heading gives. `when` is then the start, if it has one."""

    @property
    def lists_visits(self) -> bool:
        return self.when is not None and self.when.index == self.column.index

    @property
    def counted(self) -> bool:
        """Whether its dates are worked out from a start."""
        return self.elapsed is not None or bool(self.when and self.when.counts_in)

    @property
    def dated(self) -> bool:
        return self.when is not None or self.column.day is not None or self.counted


@dataclass(frozen=True)
class Layout:
    columns: list[LogColumn]
    """With the meanings that were used in the end."""
    series: list[Series]
    questions: list[Question]
    """Until these are answered, the series are a guess that must not be imported."""
    is_diary: bool = False
    """Whether its rows are dated notes or calls, with no readings."""

    def column_for(self, meaning: Meaning) -> LogColumn | None:
        return next(iter(having(self.columns, meaning)), None)

    @property
    def counted(self) -> bool:
        return any(series.counted for series in self.series)

    @property
    def ignored(self) -> list[LogColumn]:
        """The unused columns, but for those known not to matter, such as calories in a log."""
        is_grid = any(series.column.day is not None for series in self.series)
        return [
            column
            for column in having(self.columns, Meaning.IGNORED)
            if not column.chosen
            if is_grid
            or not self.series
            or not column.heading.says("other")
            or {"weight", "unknown"} <= column.heading.concepts
        ]


def read_layout(table: LogTable, answers: Answers) -> Layout:
    columns, questions = settle_person(find_topics(read_columns(table, answers)), table)
    about_counts = list(counting_questions(columns, table))
    columns, about_days = settle_days(columns, table)
    questions += about_days
    columns = _one_of_each(find_kinds(_baseline_as_a_reading(columns), table))
    series = _measure_series(columns, table, questions)
    series = [*_counted_baseline(series, columns), *series]
    series = _with_kinds(series, columns, table)
    series += _dates_of_visits(columns, series, table)
    has_dates = any(part.when for part in series)
    series += [
        _series(column, columns, table, [])
        for column in having(columns, *SESSION_VALUES)
        if has_dates or column.day is not None or _is_list_of_minutes(column, columns)
    ]
    if _holds_only_words(columns, series, table):
        return _layout_of_words(columns, table)

    if series and not any(part.dated for part in series) and _is_roster(columns, series, table):
        weights = [part.column for part in series if part.column.meaning is Meaning.WEIGHT]
        if not having(columns, Meaning.BASELINE):
            columns = reassigned(columns, weights[:1], Meaning.BASELINE)
        series = []
    if any(part.dated for part in series):
        series = [part for part in series if part.dated]
    used = {c for part in series for c in (part.column, part.when, *part.parts, *part.stand_ins)}
    used |= {column for column in columns if column.counts_in}
    readable = having(columns, *MEASURES, *SESSION_VALUES, Meaning.DATE, Meaning.VALUE)
    columns = reassigned(columns, {*readable} - used, Meaning.IGNORED)
    questions += [*unclear_flags(columns, table), *unclear_steps(columns, table)]
    asked = {
        question.text: question for question in questions if any(part.dated for part in series)
    }
    questions = [*asked.values(), *(about_counts if series else ())]
    return Layout(name_details(columns, table), series, questions)


def _is_list_of_minutes(column: LogColumn, columns: list[LogColumn]) -> bool:
    is_dated = having(columns, Meaning.DATE) and not having(columns, *DETAILS)
    return column.meaning is Meaning.ACTIVITY and bool(is_dated and _who(column, columns))


def _holds_only_words(columns: list[LogColumn], series: list[Series], table: LogTable) -> bool:
    """Whether it is a diary, or lists the sessions' topics. Neither says who came to a session."""
    if any(part.column.meaning is not Meaning.VISIT or part.column.chosen for part in series):
        return False
    if not having(columns, Meaning.PARTICIPANT, Meaning.NAME):
        return bool(having(columns, Meaning.TOPIC) and having(columns, Meaning.DATE))
    is_call_sheet = table.sheet.name and is_about_calls(columns, table)
    return is_diary(columns, table) and (
        not series or bool(is_call_sheet and not having(columns, Meaning.CONTACT))
    )


def _layout_of_words(columns: list[LogColumn], table: LogTable) -> Layout:
    """In a diary, all that a row says beside its person and its day is the note."""
    who = having(columns, Meaning.PARTICIPANT, Meaning.NAME)
    when = min(having(columns, Meaning.DATE), key=lambda column: column.fit)
    kept = [*who, when] if who else [when, *having(columns, Meaning.TOPIC)]
    columns = reassigned(columns, {*columns} - {*kept}, Meaning.IGNORED)
    if who:
        columns = name_details(columns, table)
        rest = [
            column for column in columns if column not in kept and column.meaning not in PERSONAL
        ]
        columns = reassigned(columns, rest, Meaning.NOTE)
    return Layout(columns, [], [], is_diary=bool(who))


def _measure_series(
    columns: list[LogColumn], table: LogTable, questions: list[Question]
) -> list[Series]:
    rivals: dict[object, dict[LogColumn, Series]] = defaultdict(dict)
    for column in having(columns, *MEASURES, Meaning.VALUE):
        part = _series(column, columns, table, questions)
        place = part.when, column.day, column.person, part.days_after, part.elapsed, column.weekday
        rivals[column.meaning, place][column] = part
    evidence, series = Evidence(columns, table), []
    for group in rivals.values():
        if _are_undated_occasions(list(group.values())):
            series += [replace(part, when=None) for part in group.values()]
            continue
        kept, asked = settle_rivals(list(group), evidence)
        series += [replace(group[k.column], parts=k.parts, stand_ins=k.stand_ins) for k in kept]
        questions += asked
    return series


def _counted_baseline(series: list[Series], columns: list[LogColumn]) -> list[Series]:
    """Beside the weights at 3 and 6 months, the starting weight is the one at the start."""
    later = [part for part in series if part.elapsed and part.column.meaning is Meaning.WEIGHT]
    if not later or any(weights.elapsed == AT_START for weights in later):
        return []
    return [
        Series(
            replace(column, meaning=Meaning.WEIGHT), later[0].who, later[0].when, elapsed=AT_START
        )
        for column in having(columns, Meaning.BASELINE)
    ]


def _are_undated_occasions(rivals: list[Series]) -> bool:
    """`Weight 1` to `Weight 12` beside one date are not twelve weighings on that day."""
    numbered = [
        rival
        for rival in rivals
        if rival.column.heading.number is not None and not is_part_of_steps(rival.column)
    ]
    hourly = rivals[0].column.meaning is Meaning.STEPS and len(rivals) >= _HOURS_IN_A_DAY
    return not rivals[0].dated or (len(numbered) not in _REPEAT_WEIGHINGS and not hourly)


def _with_kinds(series: list[Series], columns: list[LogColumn], table: LogTable) -> list[Series]:
    """A row that names a kind of contact is a visit, whether or not it has a status."""
    kinds = having(columns, Meaning.CONTACT)
    if not kinds or not having(columns, Meaning.DATE):
        return series
    visits = [part for part in series if part.column.meaning is Meaning.VISIT]
    if visits:
        return [replace(part, stand_ins=(kinds[0],)) if part in visits else part for part in series]
    own = _series(replace(kinds[0], meaning=Meaning.VISIT), columns, table, [])
    return [*series, replace(own, stand_ins=(kinds[0],))]


def _dates_of_visits(
    columns: list[LogColumn], series: list[Series], table: LogTable
) -> list[Series]:
    """In a list of visits, the date is itself the reading."""
    if any(part.column.meaning is Meaning.VISIT for part in series):
        return []
    titles = map(read_heading, table.titles)
    titled = any(
        title.meaning is Meaning.VISIT and title.fit < HeadingMatch.LOOSE for title in titles
    )
    listed = not series and (titled or bool(having(columns, Meaning.NO_SHOW)))
    taken = {part.when for part in series}
    return [
        Series(replace(when, meaning=Meaning.VISIT), _who(when, columns), when)
        for when in having(columns, Meaning.DATE)
        if when not in taken and when.fit < HeadingMatch.POOR and not when.counts_in
        if listed or when.heading.says("visit", "attended")
    ]


def _who(column: LogColumn, columns: list[LogColumn]) -> LogColumn | None:
    people = having(columns, Meaning.PARTICIPANT) or having(columns, Meaning.NAME)
    twins = [person for person in people if person.title == people[0].title]
    return min(twins, key=lambda twin: distance(twin, column), default=None)


def _baseline_as_a_reading(columns: list[LogColumn]) -> list[LogColumn]:
    """`baseline_date, baseline_weight, week4_date, week4_weight` is one series like any other."""
    later = any(c.heading.tag and not c.counts_in for c in having(columns, Meaning.DATE))
    later = later and bool(having(columns, *MEASURES))
    if not (later and having(columns, Meaning.START) and having(columns, Meaning.BASELINE)):
        return columns
    instead = {Meaning.START: Meaning.DATE, Meaning.BASELINE: Meaning.WEIGHT}
    return [c.meant(instead[c.meaning], c.fit) if c.meaning in instead else c for c in columns]


def _one_of_each(columns: list[LogColumn]) -> list[LogColumn]:
    beaten = []
    for meaning in _ONE_OF_EACH:
        rivals = [
            c for c in having(columns, meaning) if c.day is None or meaning not in SESSION_VALUES
        ]
        beaten += sorted(rivals, key=lambda column: column.fit)[1:]
    return [replace(c, meaning=Meaning.IGNORED) if c in beaten else c for c in columns]


def _series(
    column: LogColumn, columns: list[LogColumn], table: LogTable, questions: list[Question]
) -> Series:
    who, dates = _who(column, columns), having(columns, Meaning.DATE)
    if column.day is not None:
        return Series(column, who, None)
    if counters := [when for when in dates if when.counts_in]:
        finest = min(counters, key=lambda counter: COUNT_UNITS.index(counter.counts_in or ""))
        return Series(column, who, finest)
    if column.elapsed:
        if own := [when for when in dates if when.elapsed == column.elapsed]:
            dates = own
        elif not _paired_by_position(dates, columns):
            return Series(column, who, start_of(columns, table), elapsed=column.elapsed)
    if len(dates) > 1:
        when, asked = day_of(column, dates, columns, table)
        questions += asked
        return Series(column, who, when, _yesterday(column, when))
    own_date = column.elapsed or any(when.heading.tag == column.heading.tag for when in dates)
    sessions = column.numbered_period and sum(other.numbered_period for other in columns) > 1
    if not dates or (sessions and not own_date):
        return Series(column, who, None)
    return Series(column, who, dates[0], _yesterday(column, dates[0]))


def _yesterday(column: LogColumn, when: LogColumn) -> int:
    """-1 for a question such as `How many steps did you take yesterday?`."""
    return -("yesterday" in words_of(column.title) and "yesterday" not in words_of(when.title))


def _paired_by_position(dates: list[LogColumn], columns: list[LogColumn]) -> bool:
    """As in `Date, Week 1, Date, Week 2`, where each time has a date beside it."""
    times = {column.elapsed for column in having(columns, *MEASURES) if column.elapsed}
    return sum(when.elapsed is None for when in dates) >= max(len(times), 2)


def _is_roster(columns: list[LogColumn], series: list[Series], table: LogTable) -> bool:
    """One row for each person, with a weight that can only be their first."""
    across = sum(part.column.meaning is Meaning.WEIGHT for part in series) > 2
    who = having(columns, Meaning.NAME) or having(columns, Meaning.PARTICIPANT)
    repeats = bool(who) and len(table.cells(who[0].index).distinct) < 0.8 * len(table.rows)
    return bool(having(columns, *DETAILS)) and not across and not repeats
