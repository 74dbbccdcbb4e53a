"""A grant that is run, as its coordinator sees it."""

from ba_desktop.clinic.promise.handing_over import running_grant
from ba_desktop.clinic.records.project import Project
from tests.gui.hands import settle, texts, visit
from tests.promises import a_class, grant_forecast, with_rows
from tests.year_class import week


def test_a_grant_s_classes_money_and_plan_are_carried_over(window, qtbot, set_today):
    set_today(week(7, 1))
    session = window.session
    session.replace(Project().with_programme(grant_forecast().programme), None)
    forecast = grant_forecast()
    visit(window, "Programme").handover.run(lambda project: running_grant(project, forecast))
    qtbot.waitUntil(lambda: window.page.title == "Classes", timeout=120_000)
    assert texts(window.page.table, 1)[:2] == ["7 Jan 2025", "18 Feb 2025"]

    session.record("import", with_rows(session.project, a_class(range(8))))
    session.plan()
    kept = settle(qtbot, window)
    assert not visit(window, "This week").registers.overdue.isVisible()
    outcomes = visit(window, "Outcomes")
    qtbot.waitUntil(lambda: outcomes.outcomes is not None, timeout=60_000)
    assert outcomes.tabs.isTabVisible(outcomes.tabs.indexOf(outcomes.against_plan))
    assert [texts(outcomes.against_plan.table, at)[0] for at in (1, 2, 3)] == ["30", "15", "268"]

    parts = visit(window, "Budget").parts
    assert "kept for the 253 people still to start" in parts.reason.text()
    parts.enrolment_is_over.click()
    assert settle(qtbot, window).visits_planned > kept.visits_planned
    assert "kept for" not in parts.reason.text()
    session.undo_stack.undo()
    assert settle(qtbot, window).cost_kept == kept.cost_kept
    session.budget_for_extras(False)
    assert settle(qtbot, window).visits_planned == kept.visits_planned
