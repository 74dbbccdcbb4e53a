"""The dialog for a standard's thresholds."""

from __future__ import annotations

from PySide6.QtWidgets import QFormLayout, QWidget

from ba_desktop.clinic.outcomes.recognition import NOT_OFFICIAL
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import STRETCH, Button, hint, label, row
from ba_desktop.programme.standard import Standard

_HEADINGS = {
    "days": "The programme",
    "early_attended": "A completer",
    "loss_percent": "A success",
    "least_people": "Full recognition",
    "month_4_percent": "Full plus",
}
"""By the first field under each."""
_NEW_COLUMNS = "days", "loss_percent", "least_people"


def ask_thresholds(parent: QWidget, standard: Standard) -> Standard | None:
    fields: dict[str, forms.NumberField] = {}
    columns: list[QFormLayout] = []
    for name, rules in Standard.model_json_schema()["properties"].items():
        if name in _NEW_COLUMNS:
            columns.append(QFormLayout())
        form = columns[-1]
        if name in _HEADINGS:
            form.addRow(label(_HEADINGS[name], bold=True, wrap=False))
        decimals, low = int(rules["type"] == "number"), rules["minimum"]
        fields[name] = forms.NumberField(rules["title"], low, rules["maximum"], decimals)
        form.addRow(rules["title"], fields[name])

    def show(shown: Standard) -> None:
        for name, value in shown:
            fields[name].show_number(value)

    show(standard)
    reset = Button("Back to the CDC's", lambda: show(Standard()))
    reset.setAutoDefault(False)
    parts = row(*columns, gap=24), hint(NOT_OFFICIAL), row(reset, STRETCH)
    if not forms.confirm(parent, "Thresholds of the standard", *parts):
        return None
    return standard.changed(**{name: field.value() for name, field in fields.items()})
