"""The Grant page, driven as a designer would."""

from datetime import date

import pytest
from docx import Document
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from ba_desktop.clinic.records.project import Project
from ba_desktop.files.grant_file import read_grant
from ba_desktop.files.programme_templates import templates
from ba_desktop.files.project.store import save_project
from ba_desktop.files.sources import read_project
from ba_desktop.grant.first_draft import first_draft
from ba_desktop.grant.intake import GrantIntake
from ba_desktop.grant.terms import FixedCost, Grant, HealthInputs, Payer, Referrals
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.worker import Worker
from ba_desktop.programme.payments import Milestone
from tests.designs import programme
from tests.gui.hands import answer_next_dialog, click, type_into, visit

SHORT = programme(56, [("class", "0-3")], name="Short")


@pytest.fixture
def page(window, qtbot):
    window.resize(1366, 700)
    window.session.replace(Project().with_programme(SHORT), None)
    page = visit(window, "Grant")
    click(page.start_button)
    settle(qtbot, page)
    return page


def settle(qtbot, page):
    workers = page.window().findChildren(Worker)
    qtbot.waitUntil(lambda: not any(worker.busy for worker in workers), timeout=60_000)


def show(page, title):
    page.tabs.setCurrentIndex(list(page.forms).index(title))
    return page.forms[title]


def put(form, text, *keys):
    type_into(form.editors[keys].field, text)


def said(form):
    return " ".join(part.text() for part in form.report.shown if isinstance(part, QLabel))


def trigger(button, words):
    next(action for action in button.menu().actions() if words in action.text()).trigger()


@pytest.mark.parametrize("design", templates()[:-1], ids=lambda design: design.name)
def test_a_new_grant_nearly_fills_its_classes_and_assumes_no_fee(design):
    grant = first_draft(design, date(2027, 1, 31))
    assert (grant.start, grant.payers, grant.fixed_costs) == (date(2027, 2, 1), (), ())
    assert 0.9 < GrantIntake(grant, design).arrivals / (design.seats or 15) <= 1
    assert bool(grant.extras_per_person) == bool(design.rules_in_force)


def test_every_input_is_edited_beside_its_results_and_undone(page, qtbot, messages):
    started = page.draft.grant
    assert started.start == date(2027, 1, 4)
    assert not page.people.isVisible()
    delivery = show(page, "Delivery")
    put(delivery, "12", "months")
    put(delivery, "50", "enrolment", "start_share")
    put(delivery, "0.5", "coach_hours_per_week")
    costs = show(page, "Costs")
    click(costs.lists["fixed_costs",].add_button)
    put(costs, "1000", "fixed_costs", 0, "per_month")
    put(costs, "10", "indirect_percent")
    settle(qtbot, page)
    # Eight full classes: 4 sessions at 150 and 15 people at 40 in each, and 12 months at 1,000.
    assert [figure.value.text() for figure in page.figures[:2]] == ["23,760 USD", "120"]
    assert "waiting for a seat" in page.warnings.message.text()
    assert "The coaches have 0.5 hours" in page.warnings.message.text()

    payers = show(page, "Payers")
    click(payers.lists["payers",].add_button)
    click(payers.lists["payers", 0, "milestones"].add_button)
    put(payers, "<b>Plan</b>", "payers", 0, "name")
    put(payers, "30", "payers", 0, "share")
    put(payers, "25", "payers", 0, "per_session")
    put(payers, "100", "payers", 0, "milestones", 0, "amount")
    settle(qtbot, page)
    assert "No number of people breaks even" in said(payers)
    paid = (Milestone(loss_percent=5, amount=100),)
    assert page.draft.grant.payers == (
        Payer(name="<b>Plan</b>", share=0.3, per_session=25, milestones=paid),
    )
    health = show(page, "Health")
    put(health, "3.6", "health", "yearly_incidence")
    assert page.draft.grant.health.yearly_incidence == 0.036
    click(health.switch)
    proposal = show(page, "Proposal")
    QTest.keyClicks(proposal.editors["need",].field, "Our town ")
    settle(qtbot, page)
    assert (page.draft.grant.need, page.draft.grant.health) == ("Our town ", None)
    assert "CDC" in said(proposal)
    assert not page.figures[3].isVisible()

    edited = {key for form in page.forms.values() for keys in form.editors for key in keys}
    records = Grant, Referrals, FixedCost, Payer, Milestone, HealthInputs
    assert edited >= {name for record in records for name in record.model_fields}
    assert page.window().minimumSizeHint().width() <= 1366
    page.session.undo_stack.setIndex(1)
    assert (page.draft.grant, messages) == (started, [])
    page.session.undo_stack.undo()
    assert page.start_button.isVisible()


def test_too_few_months_and_too_many_payers_are_explained(page, qtbot, messages):
    put(show(page, "Delivery"), "1", "months")
    settle(qtbot, page)
    assert "Raise the months to 2 or more" in page.warnings.message.text()
    assert not page.figures[0].isVisible()
    assert page.forms["Delivery"].report.shown == []
    trigger(page.export_button, "PDF")
    click(page.run_button)
    assert all("Raise the months" in messages.pop() for _ in range(2))

    payers = show(page, "Payers")
    for place in (0, 1):
        click(payers.lists["payers",].add_button)
        put(payers, "60", "payers", place, "share")
    assert "add up to 120%" in messages.pop()
    assert payers.editors["payers", 1, "share"].value == 0
    click(payers.lists["payers",].remove_buttons[0])
    assert [payer.name for payer in page.draft.grant.payers] == ["Payer 2"]
    assert payers.editors["payers", 0, "name"].field.text() == "Payer 2"


def test_the_tab_key_goes_through_added_lines_in_reading_order(page, window, qtbot):
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    costs = show(page, "Costs")
    for _ in range(2):
        click(costs.lists["fixed_costs",].add_button)
    costs.editors["indirect_percent",].setFocus()
    names = []
    for _ in range(9):
        QTest.keyClick(window.focusWidget(), Qt.Key.Key_Tab)
        names.append(window.focusWidget().accessibleName() or window.focusWidget().text())
    amounts = "Each month", "Once, at the start"
    lines = [("Item", f"Remove fixed cost {number}", *amounts) for number in (1, 2)]
    assert names == [*lines[0], *lines[1], "Add a fixed cost"]


def test_a_grant_is_exported_and_comes_back_from_its_file_and_its_project(
    page, window, qtbot, monkeypatch, tmp_path
):
    monkeypatch.setattr(dialogs, "file_to_save", lambda _, __, name, ___: tmp_path / name)
    monkeypatch.setattr(dialogs, "files_to_open", lambda *_: [tmp_path / "Grant.toml"])
    put(show(page, "Proposal"), "Riverside Clinic", "organisation")
    grant = page.draft.grant
    for words in ("Word", "PDF", "Excel"):
        trigger(page.export_button, words)
        settle(qtbot, page)
    paragraphs = Document(str(tmp_path / "Proposal.docx")).paragraphs
    assert any("Riverside Clinic proposes" in paragraph.text for paragraph in paragraphs)
    assert (tmp_path / "Proposal.pdf").read_bytes().startswith(b"%PDF")
    assert load_workbook(tmp_path / "Budget.xlsx").sheetnames
    trigger(page.file_button, "Save")
    assert read_grant(tmp_path / "Grant.toml") == (grant, SHORT)

    window.session.replace(Project().with_programme(templates()[0]), None)
    click(page.open_button)
    assert (page.draft.grant, page.drafts.place) == (grant, 1)
    page.drafts.edit("rename", lambda old: old.with_programme(SHORT.changed(name="Shorter")))
    save_project(window.session.project, path := tmp_path / "grant.baproj")
    window.session.replace(read_project([path]), None)
    assert (page.draft.grant, page.drafts.programme.name) == (grant, "Shorter")


def test_saving_a_grant_asks_before_it_replaces_a_programme_file(
    page, monkeypatch, tmp_path, messages
):
    monkeypatch.setattr(dialogs, "file_to_save", lambda *_: tmp_path / "Ours.toml")
    (mine := tmp_path / "Ours programme.toml").write_text("mine")
    trigger(page.file_button, "Save")
    assert messages.pop() == "Ours programme.toml already exists."
    assert (mine.read_text(), (tmp_path / "Ours.toml").exists()) == ("mine", False)


def test_running_hands_over_the_grant_as_it_is_now(page, window, qtbot, messages):
    click(page.run_button)
    put(show(page, "Delivery"), "12", "months")
    settle(qtbot, page)
    assert "The project changed" in messages.pop()
    assert (window.session.project.classes, page.draft.grant.months) == ({}, 12)
    click(page.run_button)
    page.refresh()
    assert not page.export_button.isEnabled()
    settle(qtbot, page)
    assert (len(window.session.project.classes), window.page.title) == (8, "Classes")


def test_hourly_pay_becomes_a_sessions_cost(page, window):
    costs = visit(window, "Programme")
    costs.tabs.setCurrentIndex(list(costs.parts).index("Costs"))
    shown = []

    def fill(dialog):
        for field, text in ((dialog.pay, "32"), (dialog.benefits, "25"), (dialog.other, "15.5")):
            field.selectAll()
            QTest.keyClicks(field, text)
        shown.append(dialog.total.text())

    answer_next_dialog(fill)
    click(costs.costs.grid.lines[0].hourly_button)
    # An hour's class and the grant's half hour to prepare it, at 40 an hour, and the room.
    assert (shown, page.drafts.programme.contacts["class"].cost) == (["Cost: 75.50 USD"], 75.5)
    # The grant counts the time to prepare, so the session's own minutes leave it out.
    assert page.drafts.programme.contacts["class"].minutes == 60
    window.session.undo_stack.undo()
    assert page.drafts.programme == SHORT
    answer_next_dialog(lambda dialog: dialog.minutes.setValue(15))
    click(costs.costs.grid.lines[1].hourly_button)
    assert page.drafts.programme.contacts["call"].cost == 10
