"""The programme's follow-up rules, each as a sentence whose numbers can be changed."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from string import Formatter
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from ba_desktop.clinic.editing import programme_edits
from ba_desktop.gui.pages.design.drafts import DesignDrafts
from ba_desktop.gui.pages.programme.fields import FieldsTab
from ba_desktop.gui.pages.shared.editors import Editor, editor_for
from ba_desktop.gui.widgets.basic import GAP, STRETCH, Card, column, hint, label, row, scrolling
from ba_desktop.programme.follow_up import FollowUpRule, usual_rules
from ba_desktop.programme.programme import Absences, Programme

_HOW_RULES_WORK = (
    "A follow-up is an extra call or visit, and comes before the planner's own. Several fall in "
    "successive weeks. An attempt that fails is tried again a week later, three times in all."
)
_NEEDS_AN_EXTRA = "Allow a type of call or visit as an extra first, under Sessions."


class RuleSentence(QWidget):
    def __init__(self, usual: FollowUpRule, change: Callable[[FollowUpRule | None], None]) -> None:
        """`change` is given the rule as edited, or None when it is switched off."""
        super().__init__()
        self._rule, self._change = usual, change
        self.switch, self.contact = QCheckBox(), QComboBox()
        self.contact.setAccessibleName("Type of call or visit")
        self.contact.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.editors: dict[str, Editor] = {}
        parts: list[QWidget] = []
        for words, name, _, _ in Formatter().parse(usual.condition + ", offer {calls} ×"):
            if parts:
                parts.append(label(words.strip(), wrap=False))
            else:
                self.switch.setText(words.strip())
                parts.append(self.switch)
            if name:
                self.editors[name] = editor = editor_for(type(usual).model_fields[name])
                editor.set_letters(9)
                editor.edited.connect(partial(self._edit, name))
                parts.append(editor)
        self.setLayout(row(*parts, self.contact, STRETCH, gap=6))
        self.switch.toggled.connect(lambda is_on: change(self._rule if is_on else None))
        self.contact.textActivated.connect(partial(self._edit, "contact"))

    def show_rule(self, rule: FollowUpRule | None, programme: Programme) -> None:
        """A rule that is switched off keeps its numbers on show."""
        kinds = programme.extra_kinds
        self._rule = rule or self._rule.changed(contact=programme_edits.follow_up_kind(programme))
        with QSignalBlocker(self.switch):
            self.switch.setChecked(rule is not None)
        self.switch.setEnabled(rule is not None or bool(kinds))
        self.contact.clear()
        self.contact.addItems(list(dict.fromkeys([*kinds, self._rule.contact])))
        self.contact.setCurrentText(self._rule.contact)
        for name, editor in self.editors.items():
            editor.show_value(getattr(self._rule, name))
        for widget in (self.contact, *self.editors.values()):
            widget.setEnabled(rule is not None)

    def _edit(self, name: str, value: Any) -> None:
        self._change(self._rule.changed(**{name: value}))


class FollowUpTab(FieldsTab):
    def __init__(self, drafts: DesignDrafts) -> None:
        super().__init__(drafts)
        self.sentences: dict[tuple[str, int], RuleSentence] = {}
        """By the rule's `when`, and its place among the rules that share it."""
        self.explanation = hint()
        self.rules = Card("Follow-up rules", self.explanation)
        assumptions = self.card(
            "Assumptions about people who stop coming", *Absences.model_fields, table="absences"
        )
        self.setLayout(column(scrolling(column(self.rules, assumptions, STRETCH, gap=GAP))))

    def refresh(self) -> None:
        super().refresh()
        programme, shown = self.drafts.programme, set[tuple[str, int]]()
        for usual in usual_rules(""):
            own = [rule for rule in programme.follow_up if rule.when == usual.when]
            for place in range(max(len(own), 1)):
                key: tuple[str, int] = usual.when, place
                shown.add(key)
                if key not in self.sentences:
                    self.sentences[key] = RuleSentence(usual, partial(self._set_rule, *key))
                    self.rules.body.addWidget(self.sentences[key])
                self.sentences[key].show_rule(own[place] if own else None, programme)
        for key, sentence in self.sentences.items():
            sentence.setVisible(key in shown)
        self.explanation.setText(_HOW_RULES_WORK if programme.extra_kinds else _NEEDS_AN_EXTRA)

    def _set_rule(self, when: str, place: int, rule: FollowUpRule | None) -> None:
        edit = partial(programme_edits.set_rule, when=when, place=place, rule=rule)
        self.drafts.edit(f"change the “{when}” rule", edit, merge=rule is not None)
