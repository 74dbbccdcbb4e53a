"""The two aims in plain words, and a minimum of extras for each person."""

from __future__ import annotations

from PySide6.QtWidgets import QRadioButton

from ba_desktop.clinic.explanations.other_aim import MOST_WEIGHT
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import Card, Grow, hint, label, row
from ba_desktop.gui.widgets.forms import NumberField
from ba_desktop.programme.aim import Loss
from ba_desktop.programme.contact_words import plural_words


class Aims(Card):
    def __init__(self, session: Session) -> None:
        self.line, self.weight = QRadioButton(), QRadioButton()
        self.least = NumberField("Fewest extra calls and visits for one person", 0, 200)
        self.cost, self._unit = hint(), label()
        minimum = row(label("Give everyone at least", wrap=False), self.least, Grow(self._unit))
        super().__init__("What to aim for", self.line, self.weight, self.cost, minimum)
        self._session = session
        self.line.clicked.connect(lambda: self._change("the aim", loss=Loss.STEP))
        self.weight.clicked.connect(lambda: self._change("the aim", loss=Loss.WEIGHT))
        self.least.valueChanged.connect(
            lambda visits: self._change("the minimum", least_visits=round(visits))
        )

    def refresh(self) -> None:
        settings = self._session.project.settings
        self.line.setText(f"Most people reaching {settings.programme.target_percent:g}%")
        self.weight.setText(MOST_WEIGHT)
        (self.line if settings.loss is Loss.STEP else self.weight).setChecked(True)
        self._unit.setText(plural_words(settings.programme, settings.programme.extra_kinds))
        self.least.show_number(settings.programme.extras.least_per_person)

    def _change(self, what: str, **changes: object) -> None:
        project = self._session.project
        if (changed := project.with_settings(**changes)).settings != project.settings:
            self._session.adjust(f"change {what}", changed)
