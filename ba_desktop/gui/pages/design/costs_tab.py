"""What the open design may offer, and what each thing costs."""

from __future__ import annotations

from functools import partial, reduce
from typing import Any

from PySide6.QtWidgets import QGridLayout, QWidget

from ba_desktop.clinic.records import programme_edits as edits
from ba_desktop.gui.pages.design.drafts import DesignDrafts, as_project
from ba_desktop.gui.pages.programme.kinds import KindsCard
from ba_desktop.gui.pages.shared.editors import Editor, editor_for
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import GAP, STRETCH, Card, column, label, scrolling

_COLUMNS = (
    ("name", "days", "target_percent", "setting", "capacity.weekly_minutes_per_coach"),
    (
        "currency",
        "cost_per_person",
        "capacity.weekly_minutes",
        "extras.most_per_person",
        "absences.absent_return_percent",
    ),
)


class CostsTab(QWidget):
    """The Programme page's own editors, on a project that holds nothing but the design."""

    def __init__(self, drafts: DesignDrafts) -> None:
        super().__init__()
        self._drafts, self._holder = drafts, Session(self)
        self.kinds = KindsCard(self._holder, drafts.edit)
        self.editors: dict[str, Editor] = {}
        grid = QGridLayout()
        grid.setHorizontalSpacing(2 * GAP)
        for side, paths in enumerate(_COLUMNS):
            for line, path in enumerate(paths):
                *tables, key = path.split(".")
                field = type(reduce(getattr, tables, drafts.programme)).model_fields[key]
                self.editors[path] = editor = editor_for(field)
                editor.set_letters(22 if side else 40)
                editor.setToolTip(field.description or "")
                editor.edited.connect(partial(self._change, path, field.title or key))
                grid.addWidget(label(field.title or key, wrap=False), line, 2 * side)
                grid.addWidget(editor, line, 2 * side + 1)
        grid.setColumnStretch(2 * len(_COLUMNS), 1)
        self.setLayout(column(scrolling(column(Card("", grid), self.kinds, STRETCH, gap=GAP))))

    def refresh(self) -> None:
        programme = self._drafts.programme
        self._holder.replace(as_project(programme), None)
        self.kinds.refresh()
        for path, editor in self.editors.items():
            editor.show_value(reduce(getattr, path.split("."), programme))

    def show_results(self) -> None:
        """It shows none."""

    def _change(self, path: str, title: str, value: Any) -> None:
        edit = partial(edits.change_field, path=path, value=value)
        self._drafts.edit(f"change a design's “{title}”", edit, merge=True)
