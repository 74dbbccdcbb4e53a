"""The dialog for someone's dated statuses, their withdrawal and their transfers."""

from __future__ import annotations

from PySide6.QtWidgets import QCheckBox, QWidget

from ba_desktop.clinic.editing import class_edits, person_edits
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.clinic.records.roster.statuses import DatedStatus, Period, StatusKind
from ba_desktop.core.words import long_date
from ba_desktop.gui.pages.shared.periods import PeriodsForm
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import hint, label

WITHDRAWN = "Withdrawn"
_EFFECTS = (
    "Someone away is not scheduled, or called about what they miss. Someone pregnant has no weight "
    "target or step goal. Pregnancy and medication both leave a person out of the forecasts."
)


def ask_statuses(parent: QWidget, session: Session, id: str) -> None:
    person = session.project.participant(id)
    periods: list[tuple[str, Period]] = [(status.kind, status) for status in person.statuses]
    if person.withdrawn:
        since = person.recorded_on.get("withdrawn") or session.project.last_record(person)
        periods.append(
            (WITHDRAWN, Period(first=since or session.today, reason=person.withdrawal_reason))
        )
    kinds = [*StatusKind, WITHDRAWN]
    form = PeriodsForm(kinds, periods, session.today, open_ended=kinds[1:])
    undo = QCheckBox("Take back the latest transfer")
    transfers = [label(" ".join(_transfers(person))), undo] if person.past_classes else []

    def edit(project: Project) -> Project:
        project = _with_statuses(project, id, form)
        withdrawals = form.periods_of(WITHDRAWN)
        if withdrawals and (WITHDRAWN, withdrawals[0]) not in periods:
            project = person_edits.withdraw(
                project, id, True, withdrawals[0].first, withdrawals[0].reason
            )
        elif person.withdrawn and not withdrawals:
            project = person_edits.withdraw(project, id, False)
        return class_edits.undo_transfer(project, id) if undo.isChecked() else project

    if forms.confirm(parent, "Statuses", form, *transfers, hint(_EFFECTS)):
        session.try_to_record("change someone's status", edit)


def status_text(person: Participant) -> str:
    """A sentence on each status, and on their withdrawal if it has a reason."""
    said = [_with_reason(status.text, status.reason) for status in person.statuses]
    if person.withdrawn and person.withdrawal_reason:
        said.append(_with_reason(WITHDRAWN, person.withdrawal_reason))
    return " ".join(said)


def _with_statuses(project: Project, id: str, form: PeriodsForm) -> Project:
    """One that is only changed keeps the date on which it was first recorded."""
    before = project.participant(id).statuses
    after = [
        DatedStatus(**dict(period) | {"kind": kind})
        for kind in StatusKind
        for period in form.periods_of(kind)
    ]
    for status in set(before) - set(after):
        project = person_edits.remove_status(project, id, status)
    for status in dict.fromkeys(after):
        if status not in before:
            project = person_edits.add_status(project, id, status)
    return project


def _transfers(person: Participant) -> list[str]:
    return [
        _with_reason(
            f"Transferred from “{stay.class_name}” to “{name}” on {long_date(stay.left_on)}",
            stay.reason,
        )
        for stay, (name, _, _) in zip(person.past_classes, person.class_spans[1:], strict=True)
    ]


def _with_reason(text: str, reason: str) -> str:
    return f"{text}: {reason.rstrip('.')}." if reason else f"{text}."
