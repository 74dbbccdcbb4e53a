"""What the programme is, and what each type of session, call and visit costs."""

from __future__ import annotations

from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from ba_desktop.clinic.editing import programme_edits as edits
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.words import count
from ba_desktop.gui.pages.design.drafts import DesignDrafts
from ba_desktop.gui.pages.programme.fields import FieldsTab
from ba_desktop.gui.pages.programme.hourly_cost import HourlyCostDialog, HourlyPay
from ba_desktop.gui.pages.programme.lines import TypeGrid
from ba_desktop.gui.pages.shared.editors import (
    Editor,
    Number,
    Percentage,
    ShortNumberField,
    Text,
    editor_for,
)
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import (
    GAP,
    STRETCH,
    Button,
    Card,
    Grow,
    column,
    equal_row,
    hint,
    label,
    scrolling,
)
from ba_desktop.programme.contact_words import counted_kinds
from ba_desktop.programme.programme import ContactKind, Programme

_FIELDS = ContactKind.model_fields
_COLUMNS = {
    "name": ("Name", 16, "The word that your logs use for it."),
    "mode": ("Given as", 16, _FIELDS["mode"].description),
    "cost": ("Cost", 11, _FIELDS["cost"].description),
    "minutes": ("Staff minutes", 11, _FIELDS["minutes"].description),
    "seats": ("Seats", 9, _FIELDS["seats"].description),
    "effect": ("Help with weight", 14, _FIELDS["effect"].description),
    "attendance": ("Attendance", 11, _FIELDS["attendance"].description),
}
"""The title, the width in letters and the tool tip of each."""
_HELP = (
    "A group session costs once for the whole class. A call or visit costs each time it takes "
    "place. Help with weight is 100% for a typical one; at 120%, it helps a fifth more."
)


class CostsTab(FieldsTab):
    def __init__(self, drafts: DesignDrafts) -> None:
        super().__init__(drafts)
        about = equal_row(
            self.card("", "name", "days", "target_percent"),
            self.card("", "setting", "currency", "cost_per_person"),
        )
        headings = []
        for title, _, tip in _COLUMNS.values():
            headings.append(label(title, bold=True, wrap=False))
            headings[-1].setToolTip(tip or "")
        self.grid = TypeGrid(headings, partial(CostFields, drafts, HourlyPay()))
        self.summary = label()
        self.grid.setSpacing(6)
        self.grid.setColumnStretch(len(_COLUMNS) + 2, 1)
        add = partial(drafts.edit, "add a type", edits.add_kind)
        self.add_button = Button("Add a type", add, "quiet", "plus")
        title = "Types of session, call and visit"
        types = Card(title, hint(_HELP), self.grid, self.summary, STRETCH, tools=[self.add_button])
        cards = column(about, Grow(types), gap=GAP)
        self.setLayout(column(scrolling(cards)))

    def refresh(self) -> None:
        super().refresh()
        self.grid.show_types(self.drafts.programme)
        self.summary.setText(_curriculum_cost(self.drafts.programme))


class CostFields:
    def __init__(self, drafts: DesignDrafts, pay: HourlyPay) -> None:
        self._drafts, self._pay, self.name = drafts, pay, ""
        self.editors = {key: _editor(key) for key in _COLUMNS}
        self.remove_button = Button("", self._remove, "quiet", "cross")
        self.hourly_button = Button("From hourly pay…", self._cost_from_pay, "quiet")
        self.widgets: list[QWidget] = [
            *self.editors.values(),
            self.hourly_button,
            self.remove_button,
        ]
        for key, editor in self.editors.items():
            _, letters, tip = _COLUMNS[key]
            editor.set_letters(letters)
            editor.setToolTip(tip or "")
            editor.edited.connect(partial(self._change, key))

    def show_type(self, programme: Programme, name: str) -> None:
        self.name, kind = name, programme.contacts[name]
        for key, editor in self.editors.items():
            editor.show_value(name if key == "name" else getattr(kind, key))
        self.editors["seats"].setVisible(kind.seats is not None)
        self.remove_button.setEnabled(len(programme.contacts) > 1)
        self.remove_button.setAccessibleName(f"Remove {name}")
        self.hourly_button.setAccessibleName(f"Work out the cost of {name} from hourly pay")

    def _change(self, key: str, value: Any) -> None:
        name = self.name

        def edit(project: Project) -> Project:
            if key == "name":
                return edits.rename_kind(project, name, value)
            return edits.change_kind(project, name, **{key: value})

        self._drafts.edit(f"change “{_COLUMNS[key][0]}” of {name}", edit, merge=True)

    def _cost_from_pay(self) -> None:
        programme, name, grant = self._drafts.programme, self.name, self._drafts.saved.grant
        preparation = grant.preparation_minutes if grant and programme.is_group(name) else 0
        dialog = HourlyCostDialog(self.hourly_button, programme, name, preparation, self._pay)
        if dialog.exec():
            changes = {"cost": dialog.cost, "minutes": dialog.minutes.value()}
            self._drafts.edit(
                f"set the cost of {name}", lambda old: edits.change_kind(old, name, **changes)
            )
        dialog.deleteLater()

    def _remove(self) -> None:
        project, name, counted_as = self._drafts.open_project, self.name, None
        if records := edits.records_naming(project, name):
            kept = (other for other in project.programme.contacts if other != name)
            others = forms.drop_down("The type that they will count as", kept)
            question = (
                f"“{name}” is used by {count(records, 'entry', 'entries')} in your records and "
                "plans. To keep them as they are, cancel. Then, under Sessions, clear its weeks "
                "and untick Extra.\n\nOr remove it, and count and cost them as:"
            )
            if not forms.confirm(self.remove_button, "Remove a type", label(question), others):
                return
            counted_as = others.currentText()
        self._drafts.edit(f"remove {name}", lambda old: edits.remove_kind(old, name, counted_as))


def _editor(key: str) -> Editor:
    title = _COLUMNS[key][0]
    if key == "name":
        return Text(title)
    if key == "seats":
        return Number(ShortNumberField(title, 1, 10**6))
    if key == "effect":
        return Percentage(ShortNumberField(title, 0, 300, step=10))
    if key == "attendance":
        share = ShortNumberField(title, 1, 100, decimals=1, none="Usual")
        share.starts_at = 80
        return Percentage(share)
    return editor_for(_FIELDS[key])


def _curriculum_cost(programme: Programme) -> str:
    curriculum, seats = programme.core_contacts, programme.seats
    if not curriculum:
        text = "There is no curriculum, so the planner chooses every call and visit."
        if programme.counts_visits:
            text += " The budget counts visits until you give a currency or a cost."
        return text
    per_class = programme.cost_of(each for each in curriculum if programme.is_group(each.kind))
    per_person = programme.cost_of(curriculum) - per_class + programme.cost_per_person
    each = programme.amount_text(round(per_person + per_class / (seats or 1), 2))
    offered = counted_kinds(programme, (contact.kind for contact in curriculum))
    text = f"The curriculum is {offered}. With enrolment, "
    if not seats:
        return f"{text}it costs {each} for a person who attends them all."
    whole = programme.amount_text(per_class + per_person * seats)
    return f"{text}a full class of {seats:,} costs {whole}, which is {each} a person."
