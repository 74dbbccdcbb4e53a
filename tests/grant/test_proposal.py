"""The grant file, `ba grant` and the proposal."""

import json
import shutil
from datetime import date

import pytest
from docx import Document

from ba_desktop.cli.text import report_text
from ba_desktop.clinic.promise.handing_over import running_grant
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.files.grant_file import read_grant, write_grant
from ba_desktop.files.programme_templates import templates
from ba_desktop.grant.reports.proposal import grant_proposal
from tests.cli.conftest import ba  # noqa: F401
from tests.designs import CALLS, KINDS, programme
from tests.grant.conftest import EXAMPLE


def proposal_text(forecast):
    return report_text(grant_proposal(forecast, date(2026, 12, 25), templates()))


def test_ba_grant_prints_the_contracts_keys_and_writes_an_editable_proposal(ba, tmp_path):  # noqa: F811
    done = ba("grant", EXAMPLE, "--json", "--out", tmp_path / "proposal.docx")
    found = json.loads(done.out)
    assert (found["classes"], found["warnings"], len(found["months"])) == (18, [], 36)
    for key in ("starters", "cost", "income"):
        assert sum(month[key] for month in found["months"]) == pytest.approx(found[key], abs=0.01)
    assert {"month", "attending", "staff_hours"} < found["months"][0].keys()
    health = found["health"]
    assert 0 < health["cases_averted"] < health["cases_without"] < found["starters"]
    for key in ("cases_averted", "qalys_gained", "medical_savings"):
        assert health[f"{key}_low"] < health[key] < health[f"{key}_high"]
    text = " ".join(paragraph.text for paragraph in Document(tmp_path / "proposal.docx").paragraphs)
    assert f"at a cost of {found['cost']:,.0f} USD" in text


def test_the_proposal_has_what_a_funder_looks_for(forecast_with):
    text = proposal_text(forecast_with(organisation="Eastside Health", need="Rates are high."))
    for wanted in (
        "Eastside Health proposes to run 18 weight-loss classes",
        "Prepared 25 Dec 2026",
        "Rates are high.",
        "396 × 150 (example)",
        "No class size breaks even",
        "US National DPP",
        "Reached 5%",
        "modelled, not observed",
        "no net saving",
        "58%, 34%, 27%",
    ):
        assert wanted in text


def test_a_designers_own_costs_are_not_marked_as_examples(forecast_with):
    kinds = {name: kind | {"cost": kind["cost"] + 1} for name, kind in KINDS.items()}
    own = forecast_with().programme.changed(contacts=kinds, cost_per_person=35)
    assert "example" not in proposal_text(forecast_with(own))


def test_a_grant_outside_the_evidence_gets_a_budget_and_no_results(forecast_with):
    app = programme(84, [("app", "0-11")], contacts={"app": KINDS["call"]})
    forecast = forecast_with(app)
    assert "outside the evidence" in forecast.warnings[0]
    text = proposal_text(forecast)
    assert "Total cost" in text
    assert not any(claim in text for claim in ("Cases averted", "to record a loss", "5% lost"))


def test_a_cost_that_cannot_vary_is_given_no_range(forecast_with):
    assert "The total is likely to be" in proposal_text(forecast_with())
    assert "The total is likely" not in proposal_text(forecast_with(referrals_per_month=300))


def test_the_proposal_rounds_a_half_up_as_the_excel_budget_does(forecast_with):
    scales = {"name": "Scales", "once": 12_252.5}
    assert "12,252" not in proposal_text(forecast_with(fixed_costs=[scales]))


def test_a_grant_is_written_and_read_back_whole(tmp_path):
    grant, design = read_grant(EXAMPLE)
    grant = grant.changed(need='Two lines,\nwith "quotes".', health={})
    write_grant(grant, design, tmp_path / "Our grant.toml")
    assert read_grant(tmp_path / "Our grant.toml") == (grant, design)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            "start_share = 0.36",
            "start_share = 36",
            "enrolment.start_share cannot be 36.*0.36 for 36%",
        ),
        ("months = 36", "months = 6", "Raise the months to 12"),
        ("months = 36", "", "months is missing. Write months = 36"),
        ("start = 2027-01-04", 'start = "next year"', "start cannot be.*2027-01-04"),
        ("per_session = 26", "per_sesion = 26", "Did you mean per_session"),
        ("per_session = 26", "per_session = $26", "not a valid grant file.*per_session"),
        ("per_month = 2000", "per_month = -1", "fixed_costs.per_month cannot be -1"),
        ("[[payers]]", "[payers]", "double brackets"),
        ("[health]", '[[payers]]\nname = "B"\nshare = 0.8\n[health]', "add up to 110%"),
        ("[health]", '[[payers]]\nname = "B"\n[health]', r"\[\[payers]] number 2, is missing"),
        ("years = 10", "indirect_percent = 5", "Move it to the top"),
        ("amount = 149", "amont = 149", "Did you mean amount"),
        ('programme = "year-class.toml"', "", "programme must name a file"),
        ("year-class.toml", "gone.toml", "gone.toml cannot be opened"),
    ],
)
def test_a_bad_grant_file_is_refused_with_the_place_and_the_cure(tmp_path, old, new, said):
    shutil.copy(EXAMPLE.with_name("year-class.toml"), tmp_path)
    (path := tmp_path / "grant.toml").write_text(EXAMPLE.read_text().replace(old, new))
    with pytest.raises(InputError, match=f"grant.toml.*{said}"):
        read_grant(path)


def test_a_programme_file_is_not_taken_for_a_grant():
    with pytest.raises(InputError, match="This is a programme file"):
        read_grant(EXAMPLE.with_name("year-class.toml"))


def test_a_funder_is_told_the_facts_and_not_the_advice(forecast_with):
    example = forecast_with().programme
    forecast = forecast_with(example.changed(currency="GBP"), coach_hours_per_week=2)
    assert "Add staff time" in forecast.warnings[0]
    assert "in GBP" in forecast.warnings[1]
    text = proposal_text(forecast)
    assert "which is too few" in text
    assert not any(said in text for said in ("Add staff", "savings (GBP)", "repay", "(example)"))


def test_promised_extras_and_each_coachs_time_are_checked(forecast_with):
    design = programme(84, [("class", "0-11")], extras=CALLS | {"least_per_person": 4})
    assert "to 80 USD a person" in forecast_with(design).warnings[-1]
    tight = design.changed(capacity={"weekly_minutes_per_coach": 30})
    assert "the 30 minutes that each coach has" in forecast_with(tight).warnings[0]
    with pytest.raises(InputError, match="Add a curriculum"):
        forecast_with(design.changed(core=()))


def test_a_grant_that_is_run_promises_results_only_if_its_proposal_does(forecast_with):
    example = forecast_with().programme
    drug = forecast_with(example.changed(name="Wegovy clinic"))
    assert running_grant(Project(), drug).promise.loss_percent is None
    hall = example.contacts | {"class": example.contacts["class"].changed(seats=50)}
    small_classes = forecast_with(example.changed(contacts=hall))
    assert running_grant(Project(), small_classes).promise.loss_percent is not None
