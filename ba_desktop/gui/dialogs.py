"""The standard dialogs. Call them through this module, so that tests can answer them."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

Button = QMessageBox.StandardButton


def tell(parent: QWidget, message: str) -> None:
    ask(parent, message, Button.Ok)


def ask(parent: QWidget, message: str, buttons: Button) -> Button:
    box = QMessageBox(QMessageBox.Icon.Warning, "BA Desktop", message, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return Button(box.exec())


def files_to_open(parent: QWidget, title: str, kinds: str) -> list[Path]:
    return [Path(name) for name in QFileDialog.getOpenFileNames(parent, title, "", kinds)[0]]


def file_to_save(parent: QWidget, title: str, suggested: str, kind: str) -> Path | None:
    """The chosen name, which ends as `suggested` does."""
    suffix = Path(suggested).suffix
    dialog = QFileDialog(parent, title, suggested, f"{kind} (*{suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    return Path(dialog.selectedFiles()[0]) if dialog.exec() else None
