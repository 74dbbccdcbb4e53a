"""The programme's contacts, rules and classes, with templates and files to start from."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu, QStackedWidget, QTabBar

from ba_desktop.clinic.records import programme_edits
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import count
from ba_desktop.files.programme_file import read_programme, write_programme
from ba_desktop.files.programme_templates import templates
from ba_desktop.gui.pages.programme.classes import ClassesTab
from ba_desktop.gui.pages.programme.kinds import KindsCard
from ba_desktop.gui.pages.shared.editors import Editor, editor_for
from ba_desktop.gui.pages.shared.form_layout import explained, field_card, two_columns
from ba_desktop.gui.pages.shared.page import Page
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.widgets.basic import (
    GAP,
    STRETCH,
    Banner,
    Button,
    Card,
    column,
    equal_row,
    row,
    scrolling,
)
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.programme.programme import Absences, Programme

_ABOUT = "name", "days", "target_percent"
_COSTS = "setting", "currency", "cost_per_person"
_EXTRAS = "most_per_person", "least_per_person", "spacing_days", "longest_gap_days"
_CAPACITY = "weekly_minutes", "weekly_minutes_per_coach", "weekly_contacts"
_GOALS = "run_in_days", "goal_cap_steps", "goal_rise_percent"
_FILE_KIND = "Programme file"


class ProgrammePage(Page):
    title = "Programme"
    question = "What is offered, and to which classes?"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editors: dict[str, Editor] = {}
        """By the key in the programme file."""
        self.kinds, self.classes = KindsCard(session, self._edit), ClassesTab(session)
        self.notice = Banner(Button("Undo", session.undo_stack.undo, "quiet", "undo"))
        self._noticed: Project | None = None
        self.template_button = Button("Start from a template", kind="menu")
        self.template_button.setMenu(menu := QMenu(self))
        for one in templates():
            menu.addAction(one.name, partial(self._use_template, one))
        self.open_button = Button("Open a file…", self._open, "quiet", "folder")
        self.save_button = Button("Save as a file…", self._save, "quiet", "export")

        about = equal_row(self._card("", _ABOUT), self._card("", _COSTS))
        contacts = column(about, self.kinds, gap=GAP)
        contacts.setContentsMargins(0, GAP, 0, 0)
        contacts.setStretch(1, 1)
        extras = self._card("Extras for each person", _EXTRAS, "extras.")
        capacity = self._card("Staff time in a week", _CAPACITY, "capacity.")
        goals = self._card("Step goals", _GOALS)
        absences = self._card(
            "Assumed of those who stop coming", tuple(Absences.model_fields), "absences."
        )
        self.tabs, self._panes = QTabBar(expanding=False, usesScrollButtons=False), QStackedWidget()
        self.tabs.setAccessibleName("Parts of the programme")
        for title, pane in (
            ("Contacts and costs", scrolling(contacts)),
            ("Rules", two_columns([extras, capacity], [goals, absences])),
            ("Classes", self.classes),
        ):
            self.tabs.addTab(title)
            self._panes.addWidget(pane)
        tools = row(self.tabs, STRETCH, self.template_button, self.open_button, self.save_button)
        self.lay_out(self.notice, column(tools, self._panes, gap=0))
        self.tabs.currentChanged.connect(self._panes.setCurrentIndex)
        self.tabs.currentChanged.connect(self.invalidate)
        self.classes.members.table.opened.connect(self.open_participant)

    def refresh(self) -> None:
        project = self.session.project
        if project is not self._noticed:
            self.notice.say("")
        for path, editor in self.editors.items():
            record, key = _locate(project.programme, path)
            editor.show_value(getattr(record, key))
        self.kinds.refresh()
        if self._panes.currentWidget() is self.classes:
            self.classes.refresh()

    def _card(self, title: str, keys: tuple[str, ...], table: str = "") -> Card:
        lines = []
        for path in (table + key for key in keys):
            record, key = _locate(self.session.project.programme, path)
            info = type(record).model_fields[key]
            self.editors[path] = editor = editor_for(info)
            editor.edited.connect(partial(self._change_field, path, info.title))
            lines.append(explained(info.title or key, info.description or "", editor))
        return field_card(title, *lines)

    def _change_field(self, path: str, title: str, value: Any) -> None:
        before = len(self.session.project.programme.core_contacts)
        self._edit(f"change “{title}”", lambda old: programme_edits.change_field(old, path, value))
        if (dropped := before - len(self.session.project.programme.core_contacts)) > 0:
            self._say(
                f"Removed {count(dropped, 'core contact')} that would come after the end.",
                Tone.WARNING,
            )

    def _edit(self, description: str, edit: Callable[[Project], Project], note: str = "") -> None:
        """Make the edit, or say why not. A run of changes to one field is one step."""
        old = self.session.project
        try:
            new = edit(old)
        except InputError as error:
            self.refresh()
            dialogs.tell(self, str(error))
            return
        if new.programme == old.programme:
            self.refresh()
            return
        self.session.edit(description, new, merge=description.startswith("change"))
        if old.settings.budget is not None and new.settings.budget is None:
            unit = "visits" if new.programme.counts_visits else "money"
            note += f" The budget is now in {unit}, so set it again in the bar above."
        self._say(note.strip())

    def _say(self, text: str, tone: Tone = Tone.INFO) -> None:
        """Until the next change to the project."""
        self._noticed = self.session.project
        self.notice.say(text, tone)

    def _use_template(self, programme: Programme) -> None:
        note = f"The programme is now “{programme.name}”. Its costs are examples: put in your own."
        self._edit("use a template", lambda old: old.with_programme(programme), note)

    def _open(self) -> None:
        kinds = f"{_FILE_KIND} (*.toml);;All files (*)"
        if paths := dialogs.files_to_open(self, "Open a programme", kinds):
            self._edit(
                "open a programme",
                lambda old: old.with_programme(read_programme(paths[0])),
                f"The programme is now the one in {paths[0].name}.",
            )

    def _save(self) -> None:
        programme = self.session.project.programme
        name = f"{programme.name or 'Programme'}.toml"
        if path := dialogs.file_to_save(self, "Save the programme", name, _FILE_KIND):
            try:
                write_programme(programme, path)
            except InputError as error:
                dialogs.tell(self, str(error))


def _locate(programme: Programme, path: str) -> tuple[Any, str]:
    """The record that holds a key, and the key's name in it."""
    table, _, key = path.rpartition(".")
    return getattr(programme, table) if table else programme, key
