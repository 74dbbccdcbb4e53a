"""Invented files in the CDC's layout, and the standard worked out from their rows alone."""

from datetime import date, timedelta
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pandas as pd

STARTS = date(2024, 5, 31), date(2024, 8, 30), date(2025, 1, 7)


def write_rows(rows, path):
    frame = pd.DataFrame(rows)
    frame.assign(DATE=[f"{day:%m/%d/%Y}" for day in frame["DATE"]]).to_csv(path, index=False)
    return path


def months_on(day, months):
    return (pd.Timestamp(day) + pd.DateOffset(months=months)).date()


def random_rows(seed):
    rng, rows = np.random.default_rng(seed), []
    for cohort, first in enumerate(STARTS):
        days = np.array([*range(0, 112, 7), *range(140, 420, 28)]) + rng.integers(0, 2, 26)
        days[0] = 0
        for number in range(24):
            own = days[(rng.random(26) < rng.uniform(0.3, 0.8)) & (days < rng.uniform(200, 900))]
            own = np.union1d(own, [days[3] if number else 0]).tolist()
            make_ups = rng.integers(own[0], 375) + rng.choice(9, rng.integers(0, 4), replace=False)
            person = {
                "ORGCODE": "0012345",
                "PARTICIPANTID": f"C{cohort}P{number}",
                "COHORTID": f"K{cohort}",
                "COACHID": "L1",
                "AGE": rng.choice([17, 18, 55, 999], p=[0.05, 0.1, 0.8, 0.05]),
                "HEIGHT": rng.choice([64, 73, 77, 999], p=[0.7, 0.2, 0.05, 0.05]),
                "ASIAN": rng.choice([1, 2]),
                "GLUCTEST": rng.choice([1, 2]),
                "GDM": rng.choice([1, 2], p=[0.2, 0.8]),
                "RISKTEST": rng.choice([1, 2], p=[0.8, 0.2]),
                "DMODE": 1,
            }
            sessions = sorted([(day, "") for day in own] + [(int(d), "MU-") for d in make_ups])
            rows += [person | row for row in _sessions(rng, first, sessions)]
    return rows


def _sessions(rng, first, sessions):
    pace, weekly = rng.uniform(0.025, 0.06) / 320, rng.uniform(120, 200)
    first_a1c, before, weight = rng.choice([5.6, 5.7, 6.1, 6.4, 6.5]), sessions[0][0] - 7, None
    for day, prefix in sessions:
        when, is_new_day = first + timedelta(day), day != before
        if is_new_day:
            weight = 999 if rng.random() < 0.1 else round(180 * (1 - pace * day), 1)
        minutes = round(weekly * rng.uniform(0.5, 1.5) * (day - before) / 7)
        a1c = round(first_a1c - (day > 100) * rng.choice([0, 0.1, 0.2]), 1)
        phase = "C" if when < months_on(first, 6) else "CM" if day < 365 else "OM"
        yield {
            "SESSTYPE": prefix + phase,
            "DATE": when,
            "WEIGHT": weight,
            "PA": 0 if rng.random() < 0.2 or minutes in (998, 999) else minutes,
            "A1C": a1c if is_new_day and rng.random() < 0.3 else 999,
        }
        before = day


def worked_out(rows):
    """By id: the first session of their class, and whether eligible, a completer and a success."""
    found = {}
    for id in {row["PARTICIPANTID"] for row in rows}:
        own = [row for row in rows if row["PARTICIPANTID"] == id]
        first = min(row["DATE"] for row in rows if row["COHORTID"] == own[0]["COHORTID"])
        year, weeks_made_up = [], set()
        for row in own:
            week, is_make_up = (row["DATE"] - first).days // 7, row["SESSTYPE"].startswith("MU")
            if (row["DATE"] - first).days < 365 and not (is_make_up and week in weeks_made_up):
                year.append(row)
            if is_make_up:
                weeks_made_up.add(week)
        pounds = [Fraction(str(row["WEIGHT"])) for row in year if row["WEIGHT"] != 999]
        eligible = _eligible(own[0], pounds)
        completer = (
            eligible is not False
            and sum(row["DATE"] < months_on(first, 6) for row in year) >= 8
            and year[-1]["DATE"] >= months_on(first, 9)
        )
        lost = 100 * (1 - pounds[-1] / pounds[0]) if pounds else 0
        helped = len(year) >= 17 or _is_active(own, year)
        success = completer and (lost >= 5 or (lost >= 4 and helped) or _a1c_fell(own, year, first))
        found[id] = first, eligible, completer, success
    return found


def _eligible(person, pounds):
    known = person["HEIGHT"] != 999 and bool(pounds)
    is_light = known and 703 * pounds[0] / person["HEIGHT"] ** 2 < {1: 23, 2: 25}[person["ASIAN"]]
    tests = person["GLUCTEST"], person["GDM"], person["RISKTEST"]
    if person["AGE"] < 18 or is_light or 1 not in tests:
        return False
    return True if known and person["AGE"] != 999 else None


def _is_active(own, year):
    days = sorted({row["DATE"] for row in own})
    gaps = {days[0]: 7} | {day: (day - before).days for before, day in pairwise(days)}
    rates = [Fraction(7 * row["PA"], gaps[row["DATE"]]) for row in year if row["PA"]]
    return len(rates) >= 8 and sum(rates) >= 150 * len(rates)


def _a1c_fell(own, year, first):
    results = [(row["DATE"], round(10 * row["A1C"])) for row in own if row["A1C"] != 999]
    early = [tenths for day, tenths in results if (day - year[0]["DATE"]).days <= 14]
    late = [t for day, t in results if months_on(first, 8) <= day < first + timedelta(365)]
    return bool(early and late) and 57 <= early[0] <= 64 and early[0] - late[-1] >= 2
