"""What the People page says about the whole project, with the buttons that settle it."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, timedelta

from ba_desktop.clinic.records.measurements.readings import StoredReading, readings_after
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.summary.totals import unused_budget_reason
from ba_desktop.clinic.unmarked import UnmarkedContact, unmarked_contacts
from ba_desktop.core.words import count, listing, long_date, plural_of
from ba_desktop.gui.pages.people.marking import ask_to_mark
from ba_desktop.gui.pages.shared.readings import ask_to_remove
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import Banner, Button
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.programme.contact_words import common_word

_ALL_ENDED = (
    "Everyone's programme has ended, so nothing is left to plan. You can lengthen the programme, "
    "or look back by choosing an earlier “Data up to” in Settings."
)


class ProjectNotices(Banner):
    def __init__(self, session: Session) -> None:
        future_button = Button("Remove readings…", self._remove_future)
        mark_button = Button("Mark them…", self._mark, icon="tick")
        super().__init__(future_button, mark_button)
        self.future_button, self.mark_button, self._session = future_button, mark_button, session
        self._future: list[StoredReading] = []
        self._unmarked: list[UnmarkedContact] = []

    def show_schedule(self, schedule: Schedule) -> None:
        project = self._session.project
        tomorrow = date.today() + timedelta(1)  # It may already be that where someone weighed.
        is_ahead = project.settings.as_of is None and schedule.as_of > tomorrow
        self._future = readings_after(project, tomorrow) if is_ahead else []
        self._unmarked = unmarked_contacts(schedule)
        self.future_button.setVisible(bool(self._future))
        self.mark_button.setVisible(bool(self._unmarked))
        self.mark_button.setEnabled(not self._session.changed_since_plan)
        pressing = self._future or self._unmarked or schedule.warnings
        said = " ".join(filter(None, self._sentences(schedule)))
        self.say(said, Tone.WARNING if pressing else Tone.INFO)

    def _sentences(self, schedule: Schedule) -> Iterator[str]:
        programme = schedule.project.programme
        if self._future:
            ids = listing(sorted({reading.id for reading in self._future}))
            yield f"The data run to {long_date(schedule.as_of)}, in the future. Check {ids}."
        starts = [outlook.case.start for outlook in schedule.outlooks if outlook.case.start]
        if starts and (schedule.as_of - max(starts)).days >= programme.days:
            yield _ALL_ENDED
        else:
            yield unused_budget_reason(schedule)
        yield from schedule.warnings
        if core := [contact for contact in self._unmarked if contact.core]:
            who = count(len({contact.id for contact in core}), "person has", "people have")
            word = common_word(programme, (contact.kind for contact in core))
            yield f"{who} past {plural_of(word)} that are not marked as attended or missed."

    def _mark(self) -> None:
        ask_to_mark(self, self._session, self._unmarked)

    def _remove_future(self) -> None:
        ask_to_remove(self, self._session, self._future, all_chosen=True)
