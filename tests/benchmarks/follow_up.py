"""Follow-up in a year-long class that works unlike the model, replanned every week.

python -m tests.benchmarks.follow_up [COHORTS] [FIRST_SEED]

People are simulated, and weighed only at sessions. There is money for three calls a person.
"""

import sys
from itertools import pairwise

import numpy as np
from threadpoolctl import threadpool_limits

from ba_desktop.clinic.records.settings import Settings
from ba_desktop.core.processes import processes
from ba_desktop.design.closed_loop import Design, run_design
from ba_desktop.design.study.results import Interval
from ba_desktop.files.programme_templates import templates
from ba_desktop.planning.simulated_weeks import staffed_days
from ba_desktop.programme.contact import WEEK, YEAR, days_of, extras_of, merged, on_days
from ba_desktop.programme.history import Attendance
from ba_desktop.programme.limits import Limits
from tests.lapsing_clinic import LapsingClinic

PROGRAMME, PEOPLE, CALLS_EACH = templates()[0], 60, 3
PRICE = PROGRAMME.contacts["call"].cost
EQUAL_CALLS = 0, 2, 3, 4, 5
FIRST_SEED = 100
"""The planner was developed on lower seeds."""


def clinic_of(seed, people=PEOPLE):
    followed = PROGRAMME.changed(days=PROGRAMME.days + YEAR)
    return LapsingClinic(followed, people, seed, home_weighers=0)


def kept_off(clinic, extras):
    """The mean loss in percent, through the programme and the year after."""
    offered = [merged(PROGRAMME.core_contacts, own) for own in extras]
    paths = clinic.simulate(offered, np.zeros((PROGRAMME.days + YEAR, len(extras))))
    return 100 * (1 - paths.weights_kg / paths.weights_kg[0]).mean()


def double_absences(attendance):
    """The day of the second absence in each run of them."""
    marks = sorted(
        (contact.day, came)
        for came, contacts in ((True, attendance.held), (False, attendance.missed))
        for contact in contacts
        if contact.core
    )
    after = zip([(0, True), *marks], pairwise(marks), strict=False)
    return [day for (_, before), ((_, a), (day, b)) in after if before and not (a or b)]


def equal_extras(programme, cohort, money):
    """The same offers for everyone, evenly through the programme, until `money` is spent.

    The result is each person's offers.
    """
    kind, people = programme.extra_kinds[0], len(cohort.baseline_kg)
    price, most = programme.contacts[kind].cost, programme.extras.most_per_person
    wanted, core = round(money / price), programme.core_contacts
    days = Limits.of(programme, 1, Attendance(), core, staffed_days(programme)).open_days
    offers = [()] * people
    counts, total = [0] * people, 0
    for count in range(1, len(days) + 1):
        places = (np.arange(count) + 0.5) * len(days) / count
        extras = on_days((days[int(place)] for place in places), kind)
        no_goals = np.full((programme.days, people), np.nan)
        register = cohort.simulate([merged(core, extras)] * people, no_goals).attendance
        for person, own in enumerate(register):
            if total >= wanted:
                return offers
            attended = extras_of(own.held)[:most]
            last_day = attended[-1].day if len(attended) == most else programme.days
            offers[person] = tuple(extra for extra in extras if extra.day <= last_day)
            total, counts[person] = total + len(attended) - counts[person], len(attended)
    return offers


def run(seed, programme=PROGRAMME, people=PEOPLE, every_days=WEEK):
    clinic, allowance = clinic_of(seed, people), CALLS_EACH * PRICE * people
    reviews = range(1, programme.days, every_days)
    design = Design(programme, Settings().policy(), reviews, allowance, is_allowance=True)
    with threadpool_limits(1):
        register = run_design(design, clinic).paths.attendance
    held = [extras_of(own.held) for own in register]
    attempts = [extras_of(merged(own.held, own.missed)) for own in register]
    followed_up = [
        any(day < attempt <= day + WEEK for attempt in days_of(tried))
        for own, tried in zip(register, attempts, strict=True)
        for day in double_absences(own)
    ]
    days = [contact.day for own in held for contact in own]
    spent = sum(map(programme.cost_of, held))
    mine = kept_off(clinic, attempts)
    return {
        "double absences tried within a week": np.mean(followed_up),
        "share of the allowance used": spent / allowance,
        "share of calls in the first half": np.mean(np.array(days) < programme.days / 2),
        "points kept off": mine,
        "over as many equal calls": mine - kept_off(clinic, equal_extras(programme, clinic, spent)),
    } | {
        f"over {calls} equal calls": mine
        - kept_off(clinic, equal_extras(programme, clinic, calls * PRICE * people))
        for calls in EQUAL_CALLS
    }


def main(cohorts=16, first_seed=FIRST_SEED):
    with processes() as pool:
        results = list(pool.map(run, range(first_seed, first_seed + cohorts)))
    for name in results[0]:
        values = np.array([result[name] for result in results])
        print(name, np.round(Interval.of(values), 3), f"{values.min():.2f} to {values.max():.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
