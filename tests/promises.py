"""A design for 150 people and the example grant, as projects that run them."""

from functools import cache
from pathlib import Path

import pandas as pd

from ba_desktop.clinic.promise.handing_over import running_design, running_grant
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.design.brief import DesignBrief
from ba_desktop.files.grant_file import read_grant
from ba_desktop.grant.forecast import forecast_grant
from tests.year_class import FIRST, PROGRAMME, came

CLASS, ENROLLING = 22 * 150, 40
BUDGET = 10 * CLASS + 150 * ENROLLING + 9000
"""That leaves 60 for each person's extras."""


@cache
def design():
    return running_design(Project(), PROGRAMME, DesignBrief(people=150, budget=BUDGET))


@cache
def grant_forecast():
    terms, programme = read_grant(Path(__file__).parent / "grant" / "files" / "grant.toml")
    return forecast_grant(terms.changed(start=FIRST), programme)


@cache
def grant():
    return running_grant(Project(), grant_forecast())


def a_class(weeks=range(4), people=15):
    """They weigh 200 lb, and lose from nothing to 7 lb."""
    return [row for n in range(people) for row in came(f"{weeks[0]}-{n}", weeks, 200, 200 - n / 2)]


def with_rows(project, rows):
    return project.with_import(Log(pd.DataFrame(rows)))
