"""From all the readings of an import to one row for each person and day."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from ba_desktop.clinic.records.log import VALUES, Log, as_missed
from ba_desktop.clinic.records.measurements.screening import implausible_steps, implausible_weights
from ba_desktop.core.arrays import Bools, Floats, Ints
from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import long_date
from ba_desktop.files.logs.answers import MEASURES, SESSION_VALUES, Meaning
from ba_desktop.files.logs.dates import date_of
from ba_desktop.files.logs.layout.series import Series
from ba_desktop.files.logs.merging.activity import with_weekly_activity
from ba_desktop.files.logs.notices import Notice, Verdict
from ba_desktop.files.logs.readings.placed import Readings
from ba_desktop.programme.programme import KIND_SEPARATOR

_DAY = "key"
_DAYS_PER_PERSON = 1 << 16
_SAME_DAY_SHARE = 0.07
_MOST_REPEATS = 4
_FEWEST_DAILY_STEPS = 2000
_LONELY_DAYS = 300
_KEPT = "It is kept, but left out of forecasts."


class Daily:
    """`renamed` gives the id to use for each other spelling. `earlier` is the project's log."""

    def __init__(
        self, readings: Sequence[Readings], renamed: Mapping[str, str], earlier: Log
    ) -> None:
        self._readings, self._earlier = readings, earlier
        self.notices: list[Notice] = []
        codes, spellings = pd.factorize(np.concatenate([part.ids for part in readings]))
        merged, self._ids = pd.factorize(np.array([renamed.get(s, s) for s in spellings], object))
        self._people = np.split(merged[codes], np.cumsum([len(part.ids) for part in readings])[:-1])

    def log(self) -> Log:
        rules = (self._weights, self._steps, self._goals, self._visits)
        columns = {}
        for name, measure, rule in zip(VALUES, MEASURES, rules, strict=True):
            if (frame := self._frame(measure)) is not None:
                columns[name] = rule(frame)
        nothing = pd.DataFrame(index=pd.Index([], dtype=np.int64))
        days = pd.concat(columns, axis=1, sort=True) if columns else nothing
        for measure, name in SESSION_VALUES.items():
            if (frame := self._frame(measure)) is not None:
                stands_alone = frame["source"].map(self._stands_alone)
                days = days.reindex(days.index.union(frame.loc[stands_alone, _DAY].unique()))
                days[name] = frame.groupby(_DAY)["value"].max()
                if measure is Meaning.MAKE_UP:
                    self._doubt_make_ups(
                        frame[(frame["value"] > 0) & ~frame[_DAY].isin(days.index)]
                    )
        for name in {"make_up", "maintenance_session"}.intersection(days):
            days[name] = days[name].where(days[name] > 0)
        days["contact"] = self._kinds()
        people, numbers = np.divmod(days.index.to_numpy(), _DAYS_PER_PERSON)
        self._doubt_lonely_dates(numbers)
        dates = numbers.astype("datetime64[D]").astype("datetime64[s]")
        rows = days.reset_index(drop=True).assign(participant=self._ids[people], date=dates)
        return Log(with_weekly_activity(rows, self._earlier))

    def _doubt_make_ups(self, unread: pd.DataFrame) -> None:
        reason = "It marks a make-up, but gives no weight or attendance, so it was not counted."
        for source, row in zip(unread["source"], unread["row"], strict=True):
            self._doubt_row(self._readings[source], row, reason)

    def _stands_alone(self, source: int) -> bool:
        """Whether these readings are from a table that holds nothing else, or from a grid."""
        readings = self._readings[source]
        return readings.series.column.day is not None or len(readings.context.layout.series) == 1

    def _frame(self, measure: Meaning) -> pd.DataFrame | None:
        tables: dict[object, int] = {}
        streams: dict[object, int] = {}
        parts = []
        for at, readings in enumerate(self._readings):
            if readings.measure is not measure:
                continue
            context, size = readings.context, len(readings.rows)
            stream = np.full(size, streams.setdefault((context.table.signature, ""), len(streams)))
            if measure is Meaning.STEPS and (device := context.layout.column_for(Meaning.DEVICE)):
                cells, signature = context.cells(device), context.table.signature
                codes = [streams.setdefault((signature, c), len(streams)) for c in cells.distinct]
                stream = cells.spread(codes, int)[readings.rows]
            parts.append(
                {
                    _DAY: self._people[at] * _DAYS_PER_PERSON + readings.days.astype(np.int64),
                    "seconds": np.nan_to_num(readings.seconds, nan=-1),
                    "value": readings.values,
                    "stream": stream,
                    "table": np.full(size, tables.setdefault(context, len(tables))),
                    "source": np.full(size, at),
                    "row": readings.rows,
                }
            )
        if not parts:
            return None
        return pd.DataFrame({name: np.concatenate([p[name] for p in parts]) for name in parts[0]})

    def _weights(self, frame: pd.DataFrame) -> pd.Series:
        if frame["table"].iloc[-1] > 0:
            frame = self._session_weights_first(frame)
            # A weigh-in that two overlapping files both hold is one weigh-in.
            same = [_DAY, "seconds", "value"]
            nth = frame.groupby([*same, "table"]).cumcount()
            frame = frame[~frame[same].assign(nth=nth).duplicated()]
        daily = frame.groupby(_DAY)["value"].median()
        people, days = np.divmod(daily.index.to_numpy(), _DAYS_PER_PERSON)
        cuts = np.flatnonzero(np.diff(people)) + 1
        ids = self._ids[people[np.r_[0, cuts]]]
        each = zip(ids, np.split(days, cuts), np.split(daily.to_numpy(), cuts), strict=True)
        wrong = np.concatenate([self._implausible(*person) for person in each])
        unit = self._readings[frame["source"].iloc[0]].context.weight_unit or WeightUnit.KG
        at = daily.index.get_indexer(frame[_DAY])
        self._doubt(frame[wrong[at]], lambda kg: f"{unit.text(kg)} is implausible here. {_KEPT}")
        apart = np.abs(frame["value"] / daily.to_numpy()[at] - 1) > _SAME_DAY_SHARE
        reason = "is far from that day's other weights. The day's median is used."
        self._doubt(frame[apart & ~wrong[at]], lambda kg: f"{unit.text(kg)} {reason}")
        return daily

    def _session_weights_first(self, frame: pd.DataFrame) -> pd.DataFrame:
        """On the day of a session, the register's weight stands over one from a home scale."""
        registers = {found.context for found in self._readings if found.measure is Meaning.VISIT}
        in_register = np.array([found.context in registers for found in self._readings])
        at_session = in_register[frame["source"]]
        return frame[at_session | ~frame[_DAY].isin(frame[_DAY][at_session])]

    def _implausible(self, id: str, days: Ints, kg: Floats) -> Bools:
        """Among the person's earlier weigh-ins too, since a week's file may hold only one."""
        rows = self._earlier.by_participant.get(id)
        if rows is None:
            return implausible_weights(days, kg)
        before = rows["date"].astype(np.int64)
        kept = (rows["weight_kg"] > 0) & ~np.isin(before, days)
        all_days, all_kg = np.r_[days, before[kept]], np.r_[kg, rows["weight_kg"][kept]]
        order = np.argsort(all_days)
        return implausible_weights(all_days[order], all_kg[order])[np.argsort(order)[: len(days)]]

    def _steps(self, frame: pd.DataFrame) -> pd.Series:
        """Parts of a day add up within a stream: one device's, in files of one layout.

        Of several streams, such as an hourly file and a daily one, the fullest stands.
        """
        shared = frame[_DAY].duplicated(keep=False)
        totals = [frame[~shared].set_index(_DAY)["value"]]
        totals += [self._stream_steps(part, frame) for _, part in frame[shared].groupby("stream")]
        daily = pd.concat(totals).groupby(level=0).max().round()
        wrong = daily[implausible_steps(daily.to_numpy())]
        firsts = frame[frame[_DAY].isin(wrong.index)].drop_duplicates(_DAY)
        self._doubt(
            firsts.assign(value=firsts[_DAY].map(wrong)),
            lambda steps: f"{steps:,.0f} steps in a day is implausible. {_KEPT}",
        )
        return daily[daily > 0]

    def _stream_steps(self, part: pd.DataFrame, everything: pd.DataFrame) -> pd.Series:
        within = part.groupby([_DAY, "table"])["value"].agg(["size", "min", "max"])
        several = within[within["size"] > 1]
        varied = several["min"] < several["max"]
        if varied.mean() < 0.5 and self._repeats_totals(part, several):
            return self._largest(part, [_DAY])
        if self._is_a_form(part) and several["min"].median() >= _FEWEST_DAILY_STEPS:
            return self._largest(part.assign(seconds=0), [_DAY])
        if self._series_of(part).column.heading.says("running") or _only_rises(part):
            return self._largest(part, [_DAY])
        alone = (everything["stream"] == part["stream"].iloc[0]).sum() - len(part)
        untimed = part.groupby(_DAY)["seconds"].nunique().max() == 1
        if untimed and varied.sum() > (len(within) + alone) / 2:
            # Most days have several different counts, so each is a walk and not a correction.
            return part.groupby([_DAY, "table"])["value"].sum().groupby(level=0).max()
        return self._largest(part, [_DAY, "seconds"]).groupby(level=0).sum()

    def _is_a_form(self, part: pd.DataFrame) -> bool:
        """Whether each row answers for a whole day, so that a second one is a correction."""
        readings = self._readings[part["source"].iloc[0]]
        layout, when = readings.context.layout, readings.series.when
        stamped = when is not None and when.has_word("stamp") and layout.column_for(Meaning.WEIGHT)
        return bool(stamped or layout.column_for(Meaning.SUBMITTED))

    def _series_of(self, part: pd.DataFrame) -> Series:
        return self._readings[part["source"].iloc[0]].series

    def _repeats_totals(self, part: pd.DataFrame, several: pd.DataFrame) -> bool:
        """Whether equal counts are a day's total beside each weigh-in or sync, not equal hours."""
        if several["max"].median() < _FEWEST_DAILY_STEPS:
            return False
        if self._readings[part["source"].iloc[0]].context.layout.column_for(Meaning.WEIGHT):
            return True
        series = self._series_of(part)
        hourly = series.when is not None and "hour" in series.when.title.casefold()
        gaps = part.sort_values([_DAY, "seconds"]).groupby(_DAY)["seconds"].diff()
        return not hourly and several["size"].median() <= _MOST_REPEATS and gaps.median() != 3600

    def _largest(self, part: pd.DataFrame, keys: list[str]) -> pd.Series:
        groups = part.groupby(keys)["value"]
        if "seconds" in keys or part["seconds"].nunique() == 1:
            reason = "steps gives way to a larger count for the same day and time."
            self._doubt(
                part[part["value"] < groups.transform("max")], lambda n: f"{n:,.0f} {reason}"
            )
        return groups.max()

    def _goals(self, frame: pd.DataFrame) -> pd.Series:
        wrong = frame[implausible_steps(frame["value"].to_numpy())]
        self._doubt(wrong, lambda steps: f"A goal of {steps:,.0f} steps is implausible. {_KEPT}")
        return frame.groupby(_DAY)["value"].last().round()

    def _visits(self, frame: pd.DataFrame) -> pd.Series:
        return frame.groupby(_DAY)["value"].max()

    def _kinds(self) -> pd.Series:
        """Those of each day. One that was missed beside one that was held is named as missed."""
        named: dict[int, str] = {}
        if (sessions := self._frame(Meaning.MAKE_UP)) is not None:
            both = sessions.groupby(_DAY)["value"].nunique() > 1
            named = dict.fromkeys(both.index[both], KIND_SEPARATOR.join(["session", "make-up"]))
        visits = [part for part in self._readings if part.measure is Meaning.VISIT]
        if any(part.kinds is not None for part in visits):
            frame = self._frame(Meaning.VISIT)
            assert frame is not None
            frame["kind"] = np.concatenate(
                [
                    np.full(len(part.rows), "") if part.kinds is None else part.kinds
                    for part in visits
                ]
            )
            # A session in the CDC's file is not renamed by a call on the same day in another.
            of_sessions = [found.context.table.source.rows_are_visits for found in self._readings]
            shared = frame[_DAY].isin(frame[_DAY][frame["kind"] != ""])
            is_session = np.array(of_sessions)[frame["source"]] & shared & (frame["kind"] == "")
            frame.loc[is_session, "kind"] = "session"
            best = frame["value"] == frame.groupby(_DAY)["value"].transform("max")
            held = pd.MultiIndex.from_frame(frame.loc[best, [_DAY, "kind"]])
            is_listed = best | ~pd.MultiIndex.from_frame(frame[[_DAY, "kind"]]).isin(held)
            frame = frame[is_listed & (frame["kind"] != "")]
            frame["kind"] = frame["kind"].where(best, frame["kind"].map(as_missed))
            for day, kind in frame[[_DAY, "kind"]].itertuples(index=False):
                parts = [*named.get(day, "").split(KIND_SEPARATOR), *kind.split(KIND_SEPARATOR)]
                named[day] = KIND_SEPARATOR.join(dict.fromkeys(filter(None, map(str.strip, parts))))
        return pd.Series(named, dtype=object)

    def _doubt(self, frame: pd.DataFrame, reason: Callable[[float], str]) -> None:
        for key, source, row, value in frame[[_DAY, "source", "row", "value"]].itertuples(False):
            person, day = divmod(key, _DAYS_PER_PERSON)
            whose = f"{self._ids[person]}, {long_date(date_of(day))}"
            self._doubt_row(self._readings[source], row, f"{whose}: {reason(value)}")

    def _doubt_row(self, readings: Readings, row: int, reason: str) -> None:
        table = readings.context.table
        self.notices.append(Notice(Verdict.DOUBTFUL, table.place, reason, int(table.rows[row]) + 1))

    def _doubt_lonely_dates(self, days: np.ndarray) -> None:
        """A mistyped year would move the start of a programme, or the date that it plans from."""
        distinct = np.unique(days)
        spells = np.split(distinct, np.flatnonzero(np.diff(distinct) > _LONELY_DAYS) + 1)
        lonely = [day for spell in spells if len(spell) <= 2 < len(distinct) / 2 for day in spell]
        reason = "Its date is far from all the others. Check the year."
        for readings in self._readings if lonely else ():
            for row in readings.rows[np.isin(readings.days, lonely)].tolist():
                self._doubt_row(readings, row, reason)


def _only_rises(part: pd.DataFrame) -> bool:
    """A counter that is read through the day never falls. Hourly steps soon do."""
    days = part[_DAY].nunique()
    if days < 3 or len(part) < 6 * days or part["seconds"].nunique() < 6:
        return False
    changes = part.sort_values([_DAY, "seconds"]).groupby(_DAY)["value"].diff().dropna()
    return bool((changes >= 0).all() and (changes > 0).mean() > 0.5)
