"""The clinic's calendar, the display and the choice of model."""

from __future__ import annotations

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from ba_desktop.clinic.records.settings import ModelName, Settings
from ba_desktop.gui.pages.settings.fit import FitCard
from ba_desktop.gui.pages.shared.editors import Editor, LastDay, Number, Text, editor_for
from ba_desktop.gui.pages.shared.form_layout import explained, field_card, two_columns
from ba_desktop.gui.pages.shared.page import Page
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import (
    GAP,
    Banner,
    Button,
    Part,
)
from ba_desktop.gui.widgets.forms import NumberField
from ba_desktop.gui.widgets.tabs import tabbed
from ba_desktop.gui.widgets.theme import Tone

_CALENDAR = "visit_weekdays", "closed_dates", "keep_days", "review_days"
_DISPLAY = "weight_unit", "as_of"
_METHOD = "model", "method", "loss", "noise", "exact", "solver_seconds", "seed"
_PAPER_WARNING = (
    "The paper's model holds only for up to seven visits in six months. In it every visit works "
    "for ever and nobody leaves, so for anything more it forecasts far more loss than real "
    "programmes achieve."
)
_CONSTANTS = {
    "habit_rate": (
        ("Habit rate, α", 0.001, 0.999, 3, 0.005),
        "How fast long-run intake follows recent intake.",
    ),
    "persistence": (
        ("Persistence, γ", 0.001, 0.999, 3, 0.01),
        "The share of a push that is left a day later.",
    ),
    "appetite_kcal_per_kg": (
        ("Appetite, κ_f", 0, 500, 1, 1),
        "The extra kcal a day eaten for each kg lost.",
    ),
    "activity_steps_per_kg": (
        ("Activity, κ_s", 0, 500, 1, 1),
        "The steps a day given up for each kg lost.",
    ),
    "weight_noise_kg": (
        ("Noise in weigh-ins", 0.01, 10, 2, 0.05),
        "The error of one reading, in kg.",
    ),
    "step_noise": (
        ("Noise in steps", 1, 20_000, 0, 100),
        "The error of one day's count, in steps.",
    ),
}


class SettingsPage(Page):
    title = "Settings"
    question = "When is the clinic open, and what is shown?"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editors: dict[str, Editor] = {}
        self.constants: dict[str, Editor] = {}
        self.name, self.fit, self.warning = Text("Project name"), FitCard(session), Banner()
        self.name.edited.connect(self._rename)
        name = explained("Project name", "It heads the workbook and the handouts.", self.name)
        display = field_card("This project", name, *map(self._setting, _DISPLAY))
        calendar = field_card("The clinic's calendar", *map(self._setting, _CALENDAR))
        model, *others = map(self._setting, _METHOD)
        method = field_card("Model and solver", model, self.warning, *others)
        constants = field_card("Model constants", *map(self._constant, _CONSTANTS))
        self.reset_button = Button("Restore defaults", self._restore_constants, "quiet")
        constants.header.addWidget(self.reset_button)

        everyday = two_columns([calendar], [display])
        advanced = two_columns([method, constants], [self.fit])
        self.tabs = tabbed("Settings", {"Calendar and display": everyday, "Advanced": advanced})
        self.tabs.setStyleSheet(f"QTabWidget::pane {{ padding-top: {GAP}px; }}")
        self.lay_out(self.tabs)
        session.selection_changed.connect(self.invalidate)

    def refresh(self) -> None:
        project = self.session.project
        self.name.show_value(project.name)
        for name, editor in self.editors.items():
            editor.show_value(getattr(project.settings, name))
            if isinstance(editor, LastDay):
                editor.show_latest(project.as_of or date.today())
        for name, editor in self.constants.items():
            editor.show_value(getattr(project.settings.constants, name))
        self.reset_button.setEnabled(project.settings.constants != Settings().constants)
        on_paper = project.settings.model is ModelName.PAPER
        self.warning.say(_PAPER_WARNING if on_paper else "", Tone.WARNING)
        self.fit.refresh()

    def _setting(self, name: str) -> Part:
        info = Settings.field(name)
        self.editors[name] = editor = editor_for(info)
        editor.edited.connect(partial(self._change, name))
        return explained(info.title or name, info.description or "", editor)

    def _constant(self, name: str) -> Part:
        field, description = _CONSTANTS[name]
        self.constants[name] = editor = Number(NumberField(*field))
        editor.edited.connect(partial(self._change_constant, name))
        return explained(field[0], description, editor)

    def _change(self, name: str, value: Any) -> None:
        project = self.session.project
        with self.session.explaining_refusals():
            if (changed := project.with_settings(**{name: value})).settings != project.settings:
                self.session.edit(f"change “{Settings.field(name).title}”", changed, merge=True)

    def _change_constant(self, name: str, value: float) -> None:
        self._change("constants", replace(self.session.project.settings.constants, **{name: value}))

    def _restore_constants(self) -> None:
        self._change("constants", Settings().constants)

    def _rename(self, name: str) -> None:
        project = self.session.project
        if name != project.name:
            self.session.edit("rename the project", project.model_copy(update={"name": name}))
