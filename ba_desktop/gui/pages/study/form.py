"""The choices that make a study."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from ba_desktop.design.study import wording as words
from ba_desktop.design.study.baselines import FixedDesign
from ba_desktop.design.study.setup import (
    COMPARED_INTERVALS_DAYS,
    MOST_COHORTS,
    MOST_PEOPLE,
    QUICK,
    Setup,
    StudyDesign,
)
from ba_desktop.gui.pages.study.own_design import OwnDesignDialog
from ba_desktop.gui.widgets.basic import (
    STRETCH,
    Button,
    Grow,
    column,
    holder,
    label,
    plain_tip,
    row,
)
from ba_desktop.gui.widgets.forms import labelled

_MOST_SEED = 2**31 - 1


class StudyForm(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.source, self.world, self.replan = QComboBox(), QComboBox(), QComboBox()
        self.source.addItems(["Like the mDPP trial's", "Like this project's"])
        for place, (title, description) in enumerate(words.WORLDS.values()):
            self.world.addItem(title)
            self.world.setItemData(place, description, Qt.ItemDataRole.ToolTipRole)
        for days in (None, *COMPARED_INTERVALS_DAYS):
            self.replan.addItem(words.interval_words(days), days or 0)
        self.compare = QCheckBox("Compare 2, 4 and 8 weeks")
        self.visits = QLineEdit()
        self.visits.setToolTip("The budgets to try, from 0 to 7, such as 2, 3.5, 5.")
        self.people = QSpinBox(minimum=1, maximum=MOST_PEOPLE)
        self.cohorts = QSpinBox(minimum=1, maximum=MOST_COHORTS)
        self.cohorts.setToolTip("More cohorts take longer and give narrower intervals.")
        self.seed = QSpinBox(maximum=_MOST_SEED)
        self.seed.setToolTip("Another seed draws other people.")

        self.designs = {design: QCheckBox(words.design_label(design)) for design in StudyDesign}
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        rows = (len(self.designs) + 1) // 2
        for place, (design, box) in enumerate(self.designs.items()):
            box.setToolTip(plain_tip(words.design_description(design, QUICK)))
            grid.addWidget(box, place % rows, place // rows)
        self._own: dict[FixedDesign, QWidget] = {}
        self._own_rows = column(gap=0)
        self.add_button = Button("Add your own…", self._ask_for_design, "quiet", "plus")

        fields: dict[str, QWidget] = {
            "Visits a person": self.visits,
            "People": self.source,
            "World": self.world,
            "Cohort size": self.people,
            "Cohorts": self.cohorts,
            "Seed": self.seed,
            "Replanning": self.replan,
        }
        form = labelled(fields | {"": self.compare})
        form.setContentsMargins(0, 8, 0, 0)
        heading = row(label("Designs", bold=True, wrap=False), STRETCH, self.add_button)
        self.setLayout(column(heading, grid, self._own_rows, form, STRETCH, gap=5))
        self.show_setup(QUICK, own_people=False)

    @property
    def own_people(self) -> bool:
        return self.source.currentIndex() == 1

    def setup(self) -> Setup:
        """Raises `InputError` for choices that do not make a study."""
        return Setup(
            people=self.people.value(),
            cohorts=self.cohorts.value(),
            visits_per_person=words.numbers(self.visits.text(), "Visits a person"),
            designs=tuple(design for design, box in self.designs.items() if box.isChecked()),
            own_designs=tuple(self._own),
            world=list(words.WORLDS)[self.world.currentIndex()],
            replan_every_days=self.replan.currentData() or None,
            compare_replanning=self.compare.isChecked(),
            seed=self.seed.value(),
        )

    def show_setup(self, setup: Setup, own_people: bool) -> None:
        self.show_size(setup)
        self.source.setCurrentIndex(int(own_people))
        self.world.setCurrentIndex(list(words.WORLDS).index(setup.world))
        self.seed.setValue(min(setup.seed, _MOST_SEED))
        every = setup.replan_every_days
        if self.replan.findData(every or 0) < 0:
            self.replan.addItem(words.interval_words(every), every)
        self.replan.setCurrentIndex(self.replan.findData(every or 0))
        for design in list(self._own):
            self._remove(design)
        for design in setup.own_designs:
            self.add_design(design)

    def show_size(self, setup: Setup) -> None:
        """Take on the choices that decide how long a study takes, and leave the rest."""
        self.people.setValue(setup.people)
        self.cohorts.setValue(setup.cohorts)
        self.visits.setText(", ".join(f"{visits:g}" for visits in setup.visits_per_person))
        self.compare.setChecked(setup.compare_replanning)
        for design, box in self.designs.items():
            box.setChecked(design in setup.designs)

    def add_design(self, design: FixedDesign) -> None:
        replace(QUICK, own_designs=(*self._own, design))  # Refuses a name that is taken.
        name = label(design.name)
        name.setToolTip(plain_tip(words.fixed_description(design)))
        remove = Button("Remove", partial(self._remove, design), "quiet")
        remove.setAccessibleName(f"Remove {design.name}")
        self._own[design] = holder(row(Grow(name), remove))
        self._own_rows.addWidget(self._own[design])

    def _remove(self, design: FixedDesign) -> None:
        line = self._own.pop(design)
        line.hide()
        line.deleteLater()

    def _ask_for_design(self) -> None:
        dialog = OwnDesignDialog(self, self.add_design)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()
