"""The base of the tabs that edit a programme's plain fields, each in a line of a card."""

from __future__ import annotations

from functools import partial
from operator import attrgetter
from typing import Any

from PySide6.QtWidgets import QWidget

from ba_desktop.clinic.editing.programme_edits import change_field
from ba_desktop.gui.pages.design.drafts import DesignDrafts
from ba_desktop.gui.pages.shared.editors import Editor, editor_for
from ba_desktop.gui.pages.shared.form_layout import explained, field_card
from ba_desktop.gui.widgets.basic import Card


class FieldsTab(QWidget):
    def __init__(self, drafts: DesignDrafts) -> None:
        super().__init__()
        self.drafts = drafts
        self.editors: dict[str, Editor] = {}
        """By the key in the programme file, such as "extras.spacing_days"."""

    def card(self, title: str, *keys: str, table: str = "") -> Card:
        """A card that edits these keys of one table of the programme file."""
        programme, lines = self.drafts.programme, []
        for key in keys:
            info = type(getattr(programme, table) if table else programme).model_fields[key]
            path = f"{table}.{key}" if table else key
            self.editors[path] = editor = editor_for(info)
            editor.edited.connect(partial(self._change, path, info.title or key))
            lines.append(explained(info.title or key, info.description or "", editor))
        return field_card(title, *lines)

    def refresh(self) -> None:
        programme = self.drafts.programme
        for path, editor in self.editors.items():
            editor.show_value(attrgetter(path)(programme))

    def show_results(self) -> None:
        """These tabs show no forecasts."""

    def _change(self, path: str, title: str, value: Any) -> None:
        edit = partial(change_field, path=path, value=value)
        self.drafts.edit(f"change “{title}”", edit, merge=True)
