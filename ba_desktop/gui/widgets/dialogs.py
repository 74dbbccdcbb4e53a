"""The standard dialogs. Call them through this module, so that tests can answer them."""

from __future__ import annotations

import re
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from ba_desktop.gui.preferences import preferences

Button = QMessageBox.StandardButton
_LAST_FOLDER = "files/last_folder"


def tell(parent: QWidget | None, message: str) -> None:
    ask(parent, message, Button.Ok)


def ask(parent: QWidget | None, message: str, buttons: Button) -> Button:
    box = _box(parent, message)
    box.setStandardButtons(buttons)
    return Button(box.exec())


def choose(
    parent: QWidget | None, message: str, *labels: str, cancel: str = "Cancel"
) -> str | None:
    """The label of the button pressed, or None for `cancel`. Enter presses the first label.

    `cancel` is added unless it is among `labels`.
    """
    box, roles = _box(parent, message), QMessageBox.ButtonRole
    buttons = {
        label: box.addButton(label, roles.RejectRole if label == cancel else roles.AcceptRole)
        for label in dict.fromkeys([*labels, cancel])
    }
    box.setDefaultButton(buttons[labels[0]])
    box.setEscapeButton(buttons.pop(cancel))
    box.exec()
    return next((label for label, button in buttons.items() if button is box.clickedButton()), None)


def files_to_open(parent: QWidget, title: str, kinds: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(_last_folder()), kinds)
    return [_remembered(Path(name)) for name in names]


def folder_to_open(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(_last_folder()))
    return _remembered(Path(name)) if name else None


def file_to_save(parent: QWidget, title: str, suggested: str, kind: str) -> Path | None:
    """The chosen name, which ends as `suggested` does."""
    suffix = Path(suggested).suffix
    start = _last_folder() / re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", suggested)
    dialog = QFileDialog(parent, title, str(start), f"{kind} (*{suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    names = dialog.selectedFiles() if dialog.exec() else []
    dialog.deleteLater()
    if not names:
        return None
    path = Path(names[0])
    if path.suffix.lower() != suffix.lower():  # Qt takes the "2" of "Group 1.2" for an ending.
        path = Path(f"{path}{suffix}")
        if not may_write(parent, path):
            return None
    return _remembered(path)


def may_write(parent: QWidget, path: Path) -> bool:
    """Ask before replacing a file that the user did not choose by name."""
    return not path.exists() or bool(choose(parent, f"{path.name} already exists.", "Replace it"))


class _Box(QMessageBox):
    def exec(self) -> int:
        answer = super().exec()
        self.deleteLater()
        return answer


def _box(parent: QWidget | None, message: str) -> QMessageBox:
    box = _Box(QMessageBox.Icon.Warning, "BA Desktop", message, Button.NoButton, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def _last_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(str(preferences().value(_LAST_FOLDER, documents)))


def _remembered(path: Path) -> Path:
    preferences().setValue(_LAST_FOLDER, str(path.parent))
    return path
