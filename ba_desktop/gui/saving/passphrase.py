"""Asking for a project's passphrase, and choosing a new one."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLabel, QLineEdit, QWidget

LEAST_CHARACTERS = 8
_Button = QDialogButtonBox.StandardButton


def ask_passphrase(parent: QWidget, message: str) -> str | None:
    return _PassphraseDialog(parent, message).answer()


def ask_new_passphrase(parent: QWidget, replacing: bool) -> str | None:
    """The empty passphrase means none, and None means no change."""
    return _NewPassphraseDialog(parent, replacing).answer()


class _PassphraseDialog(QDialog):
    def __init__(self, parent: QWidget, message: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Passphrase")
        self.setMinimumWidth(440)
        self.form = QFormLayout(self)
        self.form.setVerticalSpacing(12)
        self.form.addRow(_text(message))
        self.passphrase = _secret_field()
        self.form.addRow("&Passphrase", self.passphrase)
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.form.addRow(self.buttons)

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
        self.again, self._problem = _secret_field(), _text("")
        self.form.insertRow(2, "&Again", self.again)
        self.form.insertRow(3, "", self._problem)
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


def _text(message: str) -> QLabel:
    return QLabel(message, textFormat=Qt.TextFormat.PlainText, wordWrap=True)


def _secret_field() -> QLineEdit:
    return QLineEdit(echoMode=QLineEdit.EchoMode.Password)
