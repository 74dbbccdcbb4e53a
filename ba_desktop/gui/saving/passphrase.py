"""Asking for a project's passphrase, and choosing a new one."""

from __future__ import annotations

from PySide6.QtWidgets import QDialogButtonBox, QLineEdit, QWidget

from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import label

LEAST_CHARACTERS = 8
_Button = QDialogButtonBox.StandardButton


def ask_passphrase(parent: QWidget, message: str) -> str | None:
    return _PassphraseDialog(parent, message).answer()


def ask_new_passphrase(parent: QWidget, replacing: bool) -> str | None:
    """The empty passphrase means none, and None means no change."""
    return _NewPassphraseDialog(parent, replacing).answer()


class _PassphraseDialog(forms.FormDialog):
    def __init__(self, parent: QWidget, message: str) -> None:
        passphrase = _secret_field()
        form = forms.labelled({"&Passphrase": passphrase})
        super().__init__(parent, "Passphrase", label(message), form)
        self.passphrase, self.form = passphrase, form
        self.setMinimumWidth(440)

    def answer(self) -> str | None:
        typed = self.passphrase.text() if self.exec() else None
        self.deleteLater()
        return typed


class _NewPassphraseDialog(_PassphraseDialog):
    def __init__(self, parent: QWidget, replacing: bool) -> None:
        super().__init__(
            parent,
            "A passphrase encrypts this project, its backup and its autosaves, but not what you "
            "export. A few unrelated words make a good one.\n\n"
            "Keep it somewhere safe. If it is lost, nobody can open the project.",
        )
        self.again, self._problem = _secret_field(), label()
        self.form.addRow("&Again", self.again)
        self.form.addRow("", self._problem)
        self.setTabOrder(self.passphrase, self.again)
        self.passphrase.textChanged.connect(self._check)
        self.again.textChanged.connect(self._check)
        if replacing:
            role = QDialogButtonBox.ButtonRole.ResetRole
            self.buttons.addButton("&Remove the passphrase", role).clicked.connect(self._remove)
        self._check()

    def _check(self) -> None:
        problem = ""
        if len(self.passphrase.text()) < LEAST_CHARACTERS:
            problem = f"Use at least {LEAST_CHARACTERS} characters."
        elif self.again.text() != self.passphrase.text():
            problem = "Type the same passphrase in both boxes."
        self._problem.setText(problem)
        self.buttons.button(_Button.Ok).setEnabled(not problem)

    def _remove(self) -> None:
        self.passphrase.clear()
        self.accept()


def _secret_field() -> QLineEdit:
    return QLineEdit(echoMode=QLineEdit.EchoMode.Password)
