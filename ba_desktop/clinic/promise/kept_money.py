"""The part of a budget that is kept for the people who were promised a place and have not begun."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

import numpy as np

from ba_desktop.clinic.attendance.timetable import Timetable
from ba_desktop.clinic.constraints.accounts import classes_paid_for
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.promise import Promise
from ba_desktop.core.arrays import Floats
from ba_desktop.programme.ledger import Ledger, Stage


@dataclass(frozen=True)
class KeptMoney:
    """The money for extras is shared equally between those who have begun and those to come."""

    people: int = 0
    """Those still to start, whether or not they are enrolled yet."""
    share_begun: float = 1
    sessions: float = 0
    """For the enrolling and the sessions that are not in the ledger yet."""
    extras: float = 0
    charged: float = 0
    """What the budget has to cover of those two."""
    before_extras: float = 0
    """What the budget has to cover of all sessions and enrolling, past and future."""

    @staticmethod
    def of(project: Project, ledger: Ledger, timetable: Timetable) -> KeptMoney:
        promise, programme, settings = project.promise, project.programme, project.settings
        if promise is None:
            return KeptMoney()
        as_of, enrolled = project.as_of or date.today(), len(ledger.enrolments)
        begun = sum(enrolment.stage is Stage.HELD for enrolment in ledger.enrolments)
        is_over = promise.enrolment_is_over or _last_class_has_opened(promise, timetable, as_of)
        to_enrol = 0 if is_over else max(round(promise.people) - enrolled, 0)
        if not (people := enrolled - begun + to_enrol):
            return KeptMoney()
        to_set_up = promise.classes - len(classes_paid_for(timetable, as_of, promise))
        core = programme.core_contacts
        of_class = programme.cost_of(c for c in core if programme.is_group(c.kind))
        sessions = to_enrol * (programme.cost_per_person + programme.cost_of(core) - of_class)
        sessions += max(min(to_set_up, to_enrol), 0) * of_class
        is_whole, share_begun = not settings.budget_is_for_extras, begun / (begun + people)
        before_extras = is_whole * (ledger.committed - ledger.committed_to_extras + sessions)
        extras = float(
            _in_cents((1 - share_begun) * max((settings.budget or 0) - before_extras, 0))
        )
        charged = extras + is_whole * sessions
        return KeptMoney(people, share_begun, sessions, extras, charged, before_extras)

    def budgets_giving(self, amounts: Floats) -> Floats:
        """The least budgets, to the cent, that leave those who have begun so much for extras."""
        return _in_cents(self.before_extras + amounts / (self.share_begun or 1))


def _in_cents(amounts: Floats | float) -> Floats:
    """Rounded up."""
    return np.asarray(np.ceil(np.round(100 * amounts, 4)) / 100)


def _last_class_has_opened(promise: Promise, timetable: Timetable, as_of: date) -> bool:
    """Without dates, that is when as many classes have begun as were promised."""
    classes = timetable.classes.values()
    if any(group.start > as_of for group in classes):
        return False
    if promise.starts:
        return promise.starts[-1] <= as_of
    begun = sum(not group.is_empty for group in classes) - len(timetable.stray_classes())
    return 0 < promise.classes <= begun
