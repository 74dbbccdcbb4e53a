"""The dialog that shows what an import would do, before it does it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from ba_desktop.clinic.editing.imports import add_import
from ba_desktop.clinic.editing.person_edits import add_status
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.statuses import DatedStatus
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.core.words import count, listing, long_date
from ba_desktop.files.logs import mapping
from ba_desktop.files.logs.answers import Answers, Choices, ColumnAnswer, ColumnChoice, Question
from ba_desktop.files.logs.importing import NO_LOGS, Opened, open_logs, understand
from ba_desktop.files.logs.merging.changes import Changes, changes
from ba_desktop.files.logs.merging.conflicts import STATUS_REMEDIES, Conflict, Remedy, conflicts
from ba_desktop.files.logs.merging.result import Import
from ba_desktop.files.logs.notices import Verdict
from ba_desktop.gui.importing import lists
from ba_desktop.gui.importing.columns import Columns
from ba_desktop.gui.importing.conflicts import ConflictList
from ba_desktop.gui.importing.questions import Questions, key_of
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.widgets.basic import (
    GAP,
    STRETCH,
    Button,
    Card,
    column,
    hint,
    label,
    row,
    set_tone,
)
from ba_desktop.gui.widgets.progress import JobProgress
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.gui.worker import Worker

_SIZE = 1040, 620
_TYPING_PAUSE_MS = 250


class _Outcome(NamedTuple):
    opened: Opened
    found: Import
    effect: Changes
    conflicts: list[Conflict]
    project: Project
    """With the import added."""


class ImportPreview(QDialog):
    """It reads on a worker, and again after each answer. `found` is what Import would add."""

    def __init__(
        self, parent: QWidget, project: Project, paths: Sequence[Path], choices: Choices
    ) -> None:
        super().__init__(parent)
        self._project, self._paths = project, list(paths)
        self._known = {person.id: person.name for person in project.participants}
        self._opened: Opened | None = None
        self.answers = Answers(choices=choices)
        self.found: Import | None = None
        self._imported = project
        self.fault = ""
        """Why the dialog closed itself, if the files could not be opened at all."""

        self.worker = Worker(self)
        self.worker.finished.connect(self._show)
        self.worker.refused.connect(self._give_up)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._read)
        self._build()
        self._read()

    @property
    def reading(self) -> bool:
        return self.worker.busy or self._pause.isActive()

    def imported(self) -> Project:
        """The project with the import, and with what was ticked under Conflicts.

        A project's first readings set the unit that it shows weights in.
        """
        project = self._imported
        if self.found and self.found.weight_unit and self._project.as_of is None:
            project = project.with_settings(weight_unit=self.found.weight_unit)
        for remedy, withdrawn in ((Remedy.WITHDRAW, True), (Remedy.TAKE_BACK, False)):
            for conflict in self.conflicts.ticked(remedy):
                project = project.with_participant(conflict.participant, withdrawn=withdrawn)
        for remedy, kind in STATUS_REMEDIES.items():
            for conflict in self.conflicts.ticked(remedy):
                status = DatedStatus(kind=kind, first=project.as_of or date.today())
                project = add_status(project, conflict.participant, status)
        return project

    def done(self, result: int) -> None:
        self._pause.stop()
        self.worker.cancel()
        super().done(result)

    def _build(self) -> None:
        self.headline, self.detail = label("Reading…", 1.3, bold=True), hint()
        self.questions, self.columns = Questions(list(self._known)), Columns()
        self.questions.answered.connect(self._wait_for_typing)
        self.questions.columns_chosen.connect(self._answer)
        self.conflicts, self.people = ConflictList(), Table("Details of people")
        self.conflicts.people_merged.connect(self._read)
        self.people.placeholder = "These files give no details of people."
        self.columns.chosen.connect(self._choose)
        self.columns.forgotten.connect(lambda signature: self._set_choices(signature, {}))
        self.log, self.changed = Table("The log as read", sortable=False), Table("Changed readings")
        self.notices = Table("Skipped or doubtful", sortable=False)
        self.log.placeholder = "Nothing has been read yet."
        self.changed.placeholder = "No reading that is already in the project would change."
        self.notices.placeholder = "Nothing was skipped, doubted or assumed."
        self.notices.wrap_rows()
        self.tabs = QTabWidget()
        self.tabs.addTab(self.columns, "Columns")
        self.tabs.addTab(self.log, "Result")
        self.tabs.addTab(self.people, "People")
        self.tabs.addTab(self.changed, "Changes")
        self.tabs.addTab(self.conflicts, "Conflicts")
        self.tabs.addTab(self.notices, "To check")

        progress = JobProgress(self.worker)
        progress.cancel_button.hide()
        self.import_button = Button("Import", self.accept, "primary")
        self.import_button.setDefault(True)
        cancel = Button("Cancel", self.reject)
        self.save_button = Button("Save mapping…", self._save_mapping, "quiet")
        self.load_button = Button("Use a mapping…", self._load_mapping, "quiet")
        for button in (cancel, self.save_button, self.load_button):
            button.setAutoDefault(False)
        card = Card("", self.tabs)
        body = column(
            column(self.headline, self.detail, gap=2),
            self.questions,
            card,
            row(self.save_button, self.load_button, progress, STRETCH, cancel, self.import_button),
            gap=GAP,
        )
        body.setStretchFactor(card, 1)
        body.setContentsMargins(18, 16, 18, 14)
        self.setLayout(body)
        self.setWindowTitle("Import logs")
        room = self.screen().availableSize()
        self.resize(min(_SIZE[0], room.width() - 40), min(_SIZE[1], room.height() - 60))

    def _wait_for_typing(self) -> None:
        self.worker.cancel()
        self.import_button.setEnabled(False)
        self._pause.start()

    def _choose(self, signature: str, index: int, choice: ColumnChoice) -> None:
        self._set_choices(signature, {**self.answers.choices.get(signature, {}), index: choice})

    def _answer(self, signature: str, question: Question, answer: ColumnAnswer) -> None:
        """It takes the place of any earlier answer to the same question."""
        asked = {index for option in question.options for index in option.choices}
        chosen = self.answers.choices.get(signature, {})
        kept = {index: choice for index, choice in chosen.items() if index not in asked}
        self._set_choices(signature, kept | dict(answer.choices))

    def _save_mapping(self) -> None:
        path = dialogs.file_to_save(self, "Save the mapping", f"Mapping{mapping.SUFFIX}", "Mapping")
        try:
            if path and self.found:
                mapping.write_mapping(path, self.answers, self.found.tables)
        except InputError as error:
            dialogs.tell(self, str(error))

    def _load_mapping(self) -> None:
        for path in dialogs.files_to_open(self, "Use a mapping", f"Mapping (*{mapping.SUFFIX})"):
            try:
                saved = mapping.read_mapping(path)
            except InputError as error:
                dialogs.tell(self, str(error))
                continue
            chosen = mapping.choices_for(saved, self.found.tables if self.found else ())
            choices = {**self.answers.choices, **chosen}
            self.answers = replace(self.answers.under(saved), choices=choices)
            self._read()

    def _set_choices(self, signature: str, chosen: dict[int, ColumnChoice]) -> None:
        self.answers = replace(self.answers, choices={**self.answers.choices, signature: chosen})
        self._read()

    def _read(self) -> None:
        same = {
            conflict.participant: conflict.other
            for conflict in self.conflicts.ticked(Remedy.SAME_PERSON)
        }
        answers = replace(self.answers, by_file=self.questions.by_file(), same_people=same)
        already, paths, known, project = self._opened, self._paths, self._known, self._project
        self.answers = answers

        def job(task: Task) -> _Outcome:
            opened = already or open_logs(paths, task)
            if not opened.tables:
                raise opened.no_logs()
            found = understand(
                opened, answers.with_merged_ids(project.merged_ids), task, known, project.log
            )
            after = add_import(
                project, found.log, found.roster, listing(opened.names), date.today(), found.undated
            ).with_topics(found.topics)
            effect = changes(project.log, found.log)
            return _Outcome(
                opened, found, effect, conflicts(project, found), after.with_merged_ids(same)
            )

        self.import_button.setEnabled(False)
        self.worker.start(job)

    def _give_up(self, error: InputError) -> None:
        self.fault = str(error)
        self.reject()

    def _show(self, result: _Outcome) -> None:
        first = self._opened is None
        self._opened, found, effect, clashes, self._imported = result
        self.found, unit = found, found.weight_unit or self._project.settings.weight_unit
        news = bool(clashes) and not self.conflicts.shown
        self.conflicts.show_conflicts(clashes)
        self.people.fill(lists.people_columns(unit, found.heights_in_inches), found.roster)
        self.questions.show_for(found.tables)
        self.columns.show_tables(found.tables)
        self.log.fill(lists.log_columns(found.log, unit), range(len(found.log)))
        self.changed.fill(lists.change_columns(unit), effect.changed)
        self.notices.fill(lists.notice_columns(), found.notices)
        for tab, title, listed in (
            (self.changed, "Changes", effect.changed),
            (self.conflicts, "Conflicts", self.conflicts.shown),
            (self.notices, "To check", found.notices),
        ):
            self.tabs.setTabText(self.tabs.indexOf(tab), f"{title} ({len(listed):,})")
        if news:
            self.tabs.setCurrentWidget(self.conflicts)

        waiting = {
            key_of(table, question) for table in found.tables for question in table.unanswered
        }
        headline, detail = _in_words(found, effect, len(waiting), bool(self._known))
        self.headline.setText(headline)
        to_decide = f" {count(len(clashes), 'conflict')} with the project." if clashes else ""
        self.detail.setText(detail + to_decide)
        skipped = any(notice.verdict is Verdict.SKIPPED for notice in found.notices)
        look_first = effect.changed or clashes or skipped
        set_tone(self.detail, Tone.WARNING if look_first else Tone.NEUTRAL)
        self.import_button.setEnabled(not waiting and bool(len(found.log) or found.roster))
        if first:
            next(iter(self.questions.boxes.values()), self.import_button).setFocus()


def _in_words(found: Import, effect: Changes, waiting: int, has_people: bool) -> tuple[str, str]:
    if waiting:
        return (
            f"{count(waiting, 'question')} to answer first",
            "The files do not say, and a wrong guess would go unnoticed.",
        )
    details = f"Details of {count(len(found.roster), 'person', 'people')}"
    if not len(found.log):
        if found.roster:
            return details, "There are no readings in these files."
        if any(table.refusal for table in found.tables):
            return "These logs cannot be read yet", "The reason and its cure are below."
        return "Nothing to import yet", f"{NO_LOGS} If they are here, choose their meanings below."
    frame = found.log.frame
    people = count(frame["participant"].nunique(), "person", "people")
    dates = dict.fromkeys(long_date(day) for day in (frame["date"].min(), frame["date"].max()))
    said = [count(effect.added, "new reading")]
    others = {"changed": len(effect.changed), "already in the project": effect.unchanged}
    said += [f"{number:,} {what}" for what, number in others.items() if number]
    sentences = [listing(said)]
    if has_people and effect.new_people:
        sentences.append(f"New to this project: {listing(effect.new_people)}")
    if found.roster:
        sentences.append(details)
    if refused := sum(bool(table.refusal) for table in found.tables):
        sentences.append(f"{count(refused, 'table')} could not be read")
    if found.notices:
        sentences.append(f"{count(len(found.notices), 'thing')} to check")
    return f"Logs of {people}, {' to '.join(dates)}", ". ".join(sentences) + "."
