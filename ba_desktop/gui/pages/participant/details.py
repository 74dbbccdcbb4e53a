"""The dialog for what a roster would say about someone."""

from __future__ import annotations

from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.screening import HUMAN_KG
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import hint, holder, row

_UNKNOWN = "Not known"


def ask_details(parent: QWidget, project: Project, case: Case) -> dict[str, Any]:
    """The fields that staff changed. Those that they left alone are not even rounded."""
    person, unit = project.participant(case.participant.id), project.settings.weight_unit
    name, phone, best_time = map(QLineEdit, (person.name, person.phone, person.best_time))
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
        "Start date": holder(row(start, automatic)),
    }
    form = forms.labelled(
        fields | {"Starting &weight": weight, "&Age": age, "&Height": height, "&Sex": sex}
    )
    before = read()
    note = hint("Age and height are used for the safety flags. Forecasts work without them.")
    if not forms.confirm(parent, "Participant's details", form, note):
        return {}
    return {field: value for field, value in read().items() if value != before[field]}
