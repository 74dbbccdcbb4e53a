"""The dialog that shows what to check in the CDC's submission file, before it is written."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from ba_desktop.clinic.outcomes.submissions import MONTHS_APART
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.submission.submission_table import NO_TEMPLATE, SubmissionTable
from ba_desktop.core.errors import InputError
from ba_desktop.core.months import months_after
from ba_desktop.core.words import count, long_date
from ba_desktop.files.submission_file import read_template
from ba_desktop.gui.widgets import dialogs, forms
from ba_desktop.gui.widgets.basic import STRETCH, Button, hint, label, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.worker import Worker

_DELIVERY_MODES = {"": "Not set", "1": "In person", "2": "Online", "3": "Distance learning"}


class SubmissionDialog(forms.FormDialog):
    """When it is accepted, `table` is what to write, and `details` what the project should keep."""

    def __init__(self, parent: QWidget, project: Project) -> None:
        self._project, self.details = project, project.submission
        self.table: SubmissionTable | None = None
        shared, due = self.details.shared_values, self.details.due
        self._since = months_after(due, -MONTHS_APART) if due else None
        self.organisation = QLineEdit(shared.get("ORGCODE", ""))
        self.delivery = forms.drop_down("Delivery mode", _DELIVERY_MODES.values())
        self.delivery.setCurrentText(_DELIVERY_MODES.get(shared.get("DMODE", ""), ""))
        self.template_button = Button("Choose a template…", self._choose_template)
        self.only_new = QCheckBox(f"Only sessions since {self._since and long_date(self._since)}")
        self._columns, self.summary = hint(), label(bold=True)
        self.problems = Table("To check before sending")
        self.problems.wrap_rows()
        fields = {"Organisation code": self.organisation, "Delivery mode": self.delivery}
        super().__init__(
            parent,
            "Submission file",
            row(forms.labelled(fields), STRETCH),
            row(self.template_button, self.only_new, STRETCH),
            self._columns,
            self.summary,
            self.problems,
        )
        self.only_new.setVisible(due is not None)
        self.template_button.setAutoDefault(False)
        self.save_button = self.buttons.button(self.buttons.StandardButton.Ok)
        self.save_button.setText("Save the file…")
        self.resize(860, 580)

        self.worker = Worker(self)
        self.worker.finished.connect(self._show)
        self.worker.refused.connect(lambda error: self.summary.setText(str(error)))
        self.finished.connect(self.worker.stop)
        for signal in (
            self.organisation.textEdited,
            self.delivery.activated,
            self.only_new.toggled,
        ):
            signal.connect(self._check)
        self._check()

    def _choose_template(self) -> None:
        title, kinds = "The CDC's template, or your last submission", "Tables (*.csv *.xlsx *.xls)"
        for path in dialogs.files_to_open(self, title, kinds)[:1]:
            try:
                self.details = self.details.changed(columns=read_template(path))
            except InputError as error:
                dialogs.tell(self, str(error))
            self._check()

    def _check(self) -> None:
        typed = {
            "ORGCODE": self.organisation.text().strip(),
            "DMODE": list(_DELIVERY_MODES)[self.delivery.currentIndex()],
        }
        shared = {code: text for code, text in (self.details.shared_values | typed).items() if text}
        self.details = self.details.changed(shared_values=shared)
        own = (
            f"The file will have the {count(len(self.details.columns), 'column')} of your template."
        )
        self._columns.setText(own if self.details.columns else NO_TEMPLATE)
        self.save_button.setEnabled(False)
        project = self._project.model_copy(update={"submission": self.details})
        since = self._since if self.only_new.isChecked() else None
        self.worker.start(partial(SubmissionTable.of, project, since))

    def _show(self, table: SubmissionTable) -> None:
        self.table = table
        self.summary.setText(table.summary)
        self.problems.show_table(table.problems_table)
        self.save_button.setEnabled(True)
