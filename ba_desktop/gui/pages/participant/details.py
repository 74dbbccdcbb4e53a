"""The dialog for what a roster would say about someone."""

from __future__ import annotations

from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.records.measurements.screening import HUMAN_KG
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import column, hint, holder, label, row, scrolling

_UNKNOWN = "Not known"
_OWN_FIELDS_WIDTH = 360


class _OwnFields(QWidget):
    """A line for each field that anyone in the project has, and one for a new field."""

    def __init__(self, project: Project, person: Participant) -> None:
        super().__init__()
        headings = (heading for other in project.roster.values() for heading in other.own_fields)
        self._lines = {h: QLineEdit(person.own_fields.get(h, "")) for h in dict.fromkeys(headings)}
        self._heading = QLineEdit(placeholderText="A new field")
        self._heading.setAccessibleName("Name of a new field")
        self._value = QLineEdit()
        self._value.setAccessibleName("Value of the new field")
        form = QFormLayout()
        for heading, line in self._lines.items():
            line.setAccessibleName(heading)
            form.addRow(label(heading), line)
        form.addRow(self._heading, self._value)
        area = scrolling(form)
        area.setMinimumWidth(_OWN_FIELDS_WIDTH)
        self.setLayout(column(label("Intake results and your own fields", bold=True), area))

    @property
    def values(self) -> dict[str, str]:
        values = {heading: line.text().strip() for heading, line in self._lines.items()}
        if value := self._value.text().strip():
            values[self._heading.text().strip() or "Other"] = value
        return values


def ask_details(parent: QWidget, project: Project, case: Case) -> dict[str, Any]:
    """The fields that staff changed. Those that they left alone are not even rounded."""
    person, unit = project.participant(case.participant.id), project.settings.weight_unit
    name, phone, best_time = map(QLineEdit, (person.name, person.phone, person.best_time))
    email, payer, own = (
        QLineEdit(person.email),
        QLineEdit(person.payer),
        _OwnFields(project, person),
    )
    start, automatic = forms.DateField("Start date"), QCheckBox("First record")
    if known := person.start or case.start or project.as_of:
        start.show_day(known)
    automatic.toggled.connect(start.setDisabled)
    automatic.setChecked(person.start is None)
    lightest, heaviest = map(unit.from_kg, HUMAN_KG)
    weight = forms.NumberField("Starting weight", lightest, heaviest, 1, none="First weigh-in")
    weight.setSuffix(f" {unit}")
    weight.show_number(person.baseline_kg and unit.from_kg(person.baseline_kg))
    weight.starts_at = unit.from_kg(case.history.baseline_kg if case.history else 90.0)
    age = forms.NumberField("Age", 1, 120, none=_UNKNOWN)
    height = forms.NumberField("Height", 90, 250, none=_UNKNOWN)
    height.setSuffix(" cm")
    age.starts_at, height.starts_at = 50, 168
    age.show_number(person.age_years)
    height.show_number(person.height_cm)
    sex = QComboBox()
    for word, value in ((_UNKNOWN, None), ("Female", "female"), ("Male", "male")):
        sex.addItem(word, value)
    sex.setCurrentIndex(max(sex.findData(person.sex), 0))

    def read() -> dict[str, Any]:
        return {
            "name": name.text().strip(),
            "phone": phone.text().strip(),
            "best_time": best_time.text().strip(),
            "email": email.text().strip(),
            "payer": payer.text().strip(),
            "own_fields": own.values,
            "start": None if automatic.isChecked() else start.day,
            "baseline_kg": weight.number and unit.to_kg(weight.number),
            "age_years": age.number,
            "height_cm": height.number,
            "sex": sex.currentData(),
        }

    fields = {
        "&Name": name,
        "&Phone": phone,
        "&Best time to call": best_time,
        "&Email": email,
        "Pa&yer": payer,
        "Start date": holder(row(start, automatic)),
    }
    form = forms.labelled(
        fields | {"Starting &weight": weight, "&Age": age, "&Height": height, "&Sex": sex}
    )
    before = read()
    note = hint("Age and height are used for the safety flags. Forecasts work without them.")
    if not forms.confirm(parent, "Participant's details", row(form, own, gap=24), note):
        return {}
    return {field: value for field, value in read().items() if value != before[field]}
