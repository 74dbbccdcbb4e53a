"""What staff keep about one person by hand: contacts, weigh-ins and notes."""

from __future__ import annotations

from datetime import date
from functools import partial

from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from ba_desktop.clinic.appointments.states import ContactEntry, contacts_of
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.editing.class_edits import mark_contact
from ba_desktop.clinic.progress.concerns import QUIET_DAYS
from ba_desktop.clinic.progress.weigh_ins import WeighIn, WeighInSource, weigh_ins
from ba_desktop.clinic.progress.weight_change import last_weigh_in
from ba_desktop.clinic.records.measurements.readings import readings_of
from ba_desktop.clinic.schedule import Outlook
from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import long_date, short_date
from ba_desktop.gui.pages.shared.looks import state_cell
from ba_desktop.gui.pages.shared.readings import ask_to_remove
from ba_desktop.gui.pages.shared.visit_actions import Slot, VisitActions
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs, forms
from ba_desktop.gui.widgets.basic import STRETCH, Button, Grow, column, hint, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.programme.contact_words import capitalised, common_word, kind_word
from ba_desktop.report.columns import Cell, Column
from ba_desktop.report.formats import WEEKDAY_DATE

_PAST_IN_VIEW = 3
_QUERIED = WeighInSource.IMPLAUSIBLE, WeighInSource.STARTING


class RecordPanel(QWidget):
    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self.session = session
        self.table = Table(name, sortable=False)
        self.table.horizontalHeader().hide()
        self.table.setMinimumHeight(60)
        self.table.placeholder = f"No {name.lower()} yet."
        self.table.selectionModel().currentRowChanged.connect(self.follow_choice)
        self.id = ""

    def show_person(self, outlook: Outlook) -> None:
        raise NotImplementedError

    def follow_choice(self) -> None:
        """Enable the controls that apply to the chosen row."""

    @property
    def today(self) -> date:
        return max(date.today(), self.session.as_of or date.min)


class ContactsPanel(RecordPanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Sessions, calls and visits")
        self.commands = VisitActions(self.table, session)
        self.add_button = Button("Add…", self._add, icon="plus")
        self._start = date.min
        buttons = QGridLayout()
        buttons.setSpacing(4)
        for place, button in enumerate([*self.commands.buttons.values(), self.add_button]):
            buttons.addWidget(button, *divmod(place, 4))
        self.setLayout(column(self.table, buttons, gap=4))

    def show_person(self, outlook: Outlook) -> None:
        """A person's list opens at their next contact, with the latest ones above it."""
        schedule, project = self.session.schedule, self.session.project
        assert schedule is not None
        chosen = self.table.current_item if outlook.id == self.id else None
        self.id, self._start = outlook.id, outlook.case.start or self.today
        entries, programme = contacts_of(schedule, self.id, project), project.programme
        columns = [
            Column("Date", lambda entry: entry.day, 15, format=WEEKDAY_DATE),
            Column(
                "Type", lambda entry: entry.kind and capitalised(kind_word(programme, entry.kind))
            ),
            Column("State", lambda entry: state_cell(entry.state, programme, entry.kind), 15),
        ]
        self.table.fill(columns, entries)
        if chosen:
            self.table.choose(lambda entry: entry[:2] == chosen[:2])
        else:
            past = sum(entry.day <= schedule.as_of for entry in entries)
            top = self.table.rows.index(max(past - _PAST_IN_VIEW, 0), 0)
            self.table.scrollTo(top, Table.ScrollHint.PositionAtTop)
        self.follow_choice()

    def follow_choice(self) -> None:
        entry: ContactEntry | None = self.table.current_item
        self.commands.aim_at(
            [Slot(self.id, entry.day, entry.state, (), entry.kind, entry.core)] if entry else []
        )

    def _add(self) -> None:
        project, schedule = self.session.project, self.session.schedule
        assert schedule is not None
        as_of, programme = self.session.as_of or date.min, project.programme
        kinds, when = QComboBox(), forms.DateField("Date")
        for name in dict.fromkeys([*programme.extra_kinds, *programme.contacts]):
            word = kind_word(programme, name)
            is_make_up = programme.is_group(name) and name not in programme.extra_kinds
            kinds.addItem(f"Make-up {word}" if is_make_up else capitalised(word), name)
        when.setMinimumDate(forms.to_qt(self._start))
        when.show_day(as_of)
        form = forms.labelled({"&Type": kinds, "&Date": when})
        note = hint(f"A day after {long_date(as_of)} is booked. Any other is marked as attended.")
        if not forms.confirm(self, "Add a session, call or visit", form, note):
            return
        day, kind = when.day, kinds.currentData()
        description = f"add a {common_word(programme, [kind])}"
        if day <= as_of:
            held = mark_contact(project, schedule.by_id[self.id].case, day, kind, True)
            self.session.record(description, held)
        elif kind in programme.extra_kinds:
            self.session.adjust(description, person_edits.pin_visit(project, self.id, day, kind))
        else:
            dialogs.tell(
                self, "Only an extra call or visit can be booked. Add this once it has happened."
            )


class WeighInsPanel(RecordPanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Weigh-ins")
        self.day = forms.DateField("Date of the weigh-in")
        self.weight = forms.NumberField("Weight", 0, 2000, decimals=1, step=0.1)
        self.save_button = Button("Save", self._save)
        self.aside_button = Button("Set aside", self._set_aside, "quiet")
        self.confirm_button = Button("It is right", self._confirm, "quiet", "tick")
        self.confirm_button.setToolTip("Count this queried weight in outcomes and forecasts")
        self.restore_button = Button("Take back my edit", self._restore, "quiet")
        self.remove_button = Button("Remove…", self._remove, "quiet")
        self.remove_button.setToolTip("Remove any reading: a weight, steps, a goal or a mark")
        self.weight.lineEdit().returnPressed.connect(self._save)
        entry = row(self.day, Grow(self.weight), self.save_button, gap=5)
        mending = row(
            self.confirm_button,
            self.aside_button,
            self.restore_button,
            STRETCH,
            self.remove_button,
            gap=2,
        )
        self.setLayout(column(entry, self.table, mending, gap=4))

    def show_person(self, outlook: Outlook) -> None:
        project, case = self.session.project, outlook.case
        unit = project.settings.weight_unit
        # A slipped month or year would move the whole project's "data up to" with it.
        first = min(case.start or date(2000, 1, 1), self.today)
        self.day.setDateRange(forms.to_qt(first), forms.to_qt(self.today))
        if (outlook.id, f" {unit}") != (self.id, self.weight.suffix()):
            self.id, last = outlook.id, last_weigh_in(outlook)
            self.weight.setSuffix(f" {unit}")
            self.weight.setDecimals(2 if unit is WeightUnit.ST else 1)
            self.weight.show_number(unit.from_kg(last[1] if last else 0.0))
            as_of = self.session.as_of or self.today
            is_live = project.settings.as_of is None and (self.today - as_of).days < QUIET_DAYS
            self.day.show_day(self.today if is_live else as_of)
        columns = [
            Column("Date", lambda weigh_in: Cell(long_date(weigh_in.day))),
            Column("Weight", lambda weigh_in: Cell(unit.text(weigh_in.kg)), 8),
            Column("Source", _source_cell),
        ]
        self.table.fill(columns, weigh_ins(case, project))
        self.follow_choice()

    def follow_choice(self) -> None:
        chosen: WeighIn | None = self.table.current_item
        source = chosen.source if chosen else None
        is_logged = source not in (None, WeighInSource.SET_ASIDE, WeighInSource.STARTING)
        self.aside_button.setEnabled(is_logged)
        self.confirm_button.setVisible(source in _QUERIED)
        self.restore_button.setVisible(source not in _QUERIED)
        self.restore_button.setEnabled(bool(chosen and chosen.by_hand))
        if chosen:
            self.day.show_day(chosen.day)
            self.weight.show_number(self.session.project.settings.weight_unit.from_kg(chosen.kg))

    def _save(self) -> None:
        self.day.interpretText()
        self.weight.interpretText()
        kg = self.session.project.settings.weight_unit.to_kg(self.weight.value())
        enter = partial(person_edits.enter_weight, id=self.id, day=self.day.day, kg=kg)
        self.session.try_to_record("enter a weigh-in", enter)

    def _confirm(self) -> None:
        chosen: WeighIn = self.table.current_item
        project = person_edits.confirm_weight(self.session.project, self.id, chosen.day, chosen.kg)
        self.session.record("confirm a weight", project)

    def _set_aside(self) -> None:
        project = person_edits.enter_weight(self.session.project, self.id, self._chosen_day, None)
        self.session.record("set a weigh-in aside", project)

    def _remove(self) -> None:
        ask_to_remove(self, self.session, readings_of(self.session.project, self.id))

    def _restore(self) -> None:
        project = person_edits.restore_weight(self.session.project, self.id, self._chosen_day)
        self.session.record("restore a weigh-in", project)

    @property
    def _chosen_day(self) -> date:
        chosen: WeighIn = self.table.current_item
        return chosen.day


def _source_cell(weigh_in: WeighIn) -> Cell:
    if weigh_in.source in (WeighInSource.SET_ASIDE, *_QUERIED):
        return Cell(
            weigh_in.source,
            tone=Tone.WARNING,
            icon="barred",
            tip="Left out of outcomes and forecasts",
        )
    if weigh_in.source is WeighInSource.OUTSIDE:
        tip = "Before their start, or after the “Data up to” date in Settings"
        return Cell(weigh_in.source, tone=Tone.NEUTRAL, tip=tip)
    return Cell(weigh_in.source, tone=Tone.NEUTRAL, icon="pencil" if weigh_in.by_hand else "")


class NotesPanel(RecordPanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Notes")
        self.text = QLineEdit(placeholderText="Write a note")
        self.text.setAccessibleName("New note")
        self.add_button = Button("Add", self._add)
        self.remove_button = Button("Delete note", self._remove, "quiet")
        self.text.returnPressed.connect(self._add)
        self.table.wrap_rows()
        entry = row(self.text, self.add_button, gap=5)
        self.setLayout(column(entry, self.table, row(self.remove_button, STRETCH), gap=4))

    def show_person(self, outlook: Outlook) -> None:
        if outlook.id != self.id:
            self.text.clear()
        self.id = outlook.id
        notes = self.session.project.participant(self.id).notes
        columns = [
            Column("Date", lambda at: Cell(short_date(notes[at].written_on), tone=Tone.NEUTRAL), 6),
            Column("Note", lambda at: Cell(notes[at].text)),
        ]
        self.table.fill(columns, range(len(notes))[::-1])
        self.follow_choice()

    def follow_choice(self) -> None:
        self.remove_button.setEnabled(self.table.current_item is not None)

    def _add(self) -> None:
        if text := self.text.text().strip():
            self.text.clear()
            noted = person_edits.add_note(self.session.project, self.id, text, date.today())
            self.session.edit("add a note", noted)

    def _remove(self) -> None:
        project = person_edits.remove_note(self.session.project, self.id, self.table.current_item)
        self.session.edit("delete a note", project)
