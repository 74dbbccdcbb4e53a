"""Nothing that is recorded after a date changes an answer for that date."""

import json
import random
from datetime import timedelta

import pandas as pd
import pytest

from ba_desktop.cli.schedule_output import as_document
from ba_desktop.clinic.editing import class_edits, person_edits
from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.clinic.records.roster.statuses import DatedStatus, StatusKind
from ba_desktop.files.exports.clean_log import clean_csv
from ba_desktop.files.sources import read_project
from ba_desktop.programme.standard import Standard
from tests.year_class import PROGRAMME, came, project, row, week

IDS, DAY = ["A", "B", "C", "D"], week(5)


def class_so_far():
    rows = [row for n, id in enumerate(IDS) for row in came(id, range(6 - n // 3), 200, 196 - n)]
    made = project(*rows, budget=4000).model_copy(update={"standard": Standard()})
    return made.with_import(Log(), [Participant(id=id, class_name="Tue") for id in IDS])


def answers(made):
    made = made.with_settings(as_of=DAY)
    people = Outcomes.of(made).everyone.people
    measured = [
        (
            r.person.id,
            r.class_name,
            r.sessions,
            r.loss_percent(),
            r.activity_minutes,
            r.person.own_fields,
        )
        for r in people
    ]
    return json.dumps(as_document(plan(made))), measured


def later_record(made, rng):
    """One thing that staff or an import might add, in the week after the data end."""
    id, day = rng.choice(IDS), made.as_of + timedelta(rng.randint(1, 7))
    made = person_edits.enter_weight(made, rng.choice(IDS), day, 88)

    def imported(who, details, **columns):
        log = Log(pd.DataFrame([row(who, day + timedelta(1), 190, visit=1, **columns)]))
        return made.with_import(log, [Participant(id=who, **details)])

    return rng.choice(
        [
            lambda: person_edits.mark_visit(
                made, id, day, rng.random() < 0.5, rng.choice(["call", None])
            ),
            lambda: person_edits.mark_visit(made, id, week(12), False),
            lambda: person_edits.withdraw(made, id, reason="Moved away"),
            lambda: person_edits.add_status(
                made, id, DatedStatus(kind=rng.choice(list(StatusKind)), first=week(2))
            ),
            lambda: person_edits.enter_activity(made, id, day, 150),
            lambda: person_edits.set_own_fields(made, id, {"Risk test": "6"}),
            lambda: imported(id, {"own_fields": {"Language": "Spanish"}}),
            lambda: person_edits.add_note(made, id, "Later", day),
            lambda: made.with_accepted(plan(made.with_settings(budget=20_000)).accept(day)),
            lambda: class_edits.enrol(made, f"new {rng.random()}", "", "Tue"),
            lambda: imported(f"joiner {day}", {"class_name": "Spring", "start": day}),
            lambda: imported(id, {"class_name": f"Class of {day}", "coach": "Bob"}),
            lambda: imported(id, {"baseline_kg": 99}),
            lambda: imported(id, {}, contact="text"),
        ]
    )()


@pytest.mark.parametrize("seed", range(8))
def test_nothing_recorded_later_changes_the_answers(seed):
    made, rng = class_so_far(), random.Random(seed)
    before = answers(made)
    for _ in range(5):
        made = later_record(made, rng)
    assert made.as_of > DAY
    assert answers(made) == before


def from_text(folder, lines):
    (path := folder / "log.csv").write_text("\n".join(lines))
    return read_project(path).with_programme(PROGRAMME).with_settings(budget=9000)


HEADER = "participant,date,weight_kg,visit,contact,class,coach,baseline_kg,start"
EARLY = [f"{id},{week(n)},{90 - n / 2},1,class,Tue,Ann,," for n in range(6) for id in IDS]


@pytest.mark.parametrize(
    "later",
    [
        f"A,{week(8)},87,1,class,Tue,Ann,99,",
        f"A,{week(8)},87,1,class,Thu,Bob,,",
        f"A,{week(8)},,1,text,Tue,Ann,,",
        f"Z,{week(8)},100,1,class,Tue,Ann,,",
        f"Z,{week(8)},100,1,class,Spring,Bob,,{week(7)}",
    ],
    ids=["starting weight", "transfer", "unknown kind", "joiner", "later class"],
)
def test_a_later_row_of_a_file_changes_no_answer(tmp_path, later):
    cut = answers(from_text(tmp_path, [HEADER, *EARLY]))
    assert answers(from_text(tmp_path, [HEADER, later, *EARLY])) == cut


def test_a_change_of_class_is_a_dated_transfer_that_keeps_the_sessions_attended(tmp_path):
    moved = [f"A,{week(n, 2)},87,1,class,Thu,Bob,," for n in (6, 7)]
    made = from_text(tmp_path, [HEADER, *EARLY, *moved])
    (stay,) = made.participant("A").past_classes
    assert (stay.class_name, stay.coach, stay.left_on) == ("Tue", "Ann", week(6, 2))
    case = forecast(made).by_id["A"].case
    # They were still in the Tuesday class for its seventh session, and missed it.
    assert (case.class_name, case.coach, case.core_attendance) == ("Thu", "Bob", (8, 9))
    again = from_text(tmp_path, clean_csv(made.log, made.roster.values()).splitlines())
    assert again.participant("A").past_classes == (stay,)


def test_later_marks_do_not_unsay_the_weigh_ins_that_showed_visits():
    visits = PROGRAMME.changed(core=[{"contact": "visit", "weeks": "0-24/2"}])
    rows = [row("A", week(n), 200 - n) for n in (0, 2, 4)] + [row("A", week(12), 190, visit=1)]
    assert forecast(project(*rows, programme=visits, as_of=DAY)).visits_held == 3


def test_someone_on_the_roster_beforehand_stays_when_their_records_come():
    made = class_edits.enrol(class_so_far(), "new", "", "Tue")
    before = answers(made)
    assert answers(person_edits.enter_weight(made, "new", week(7), 90)) == before


def test_an_undated_withdrawal_is_not_before_the_last_record():
    made = class_so_far()
    roster = made.roster | {"A": made.participant("A").changed(withdrawn=True)}
    made = made.model_copy(update={"roster": roster})
    assert forecast(made.with_settings(as_of=week(4))).by_id["A"].forecast
    assert not forecast(made.with_settings(as_of=week(5))).by_id["A"].forecast
