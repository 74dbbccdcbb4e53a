"""Every design on the same people, against no programme; and what a payer would give."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ba_desktop.design import wording as words
from ba_desktop.design.brief import Milestone, Payments
from ba_desktop.design.evidence import precedents
from ba_desktop.design.recommendation import ties
from ba_desktop.design.reports.comparison import (
    DESIGN,
    SCREEN_FIGURES,
    ComparedRow,
    compared_rows,
    comparison_table,
)
from ba_desktop.gui.pages.design.drafts import DesignDrafts
from ba_desktop.gui.pages.shared.editors import NOT_SET, Number, ShortNumberField
from ba_desktop.gui.widgets.basic import GAP, STRETCH, Card, Grow, column, hint, label, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.programme.programme import MOST_MONEY
from ba_desktop.report.columns import Cell

_MILESTONES = (5.0, 10.0)
_NOTE = (
    "Every design meets the same simulated people, and all who enrol are counted. Brackets hold "
    "likely ranges (80%). An additional success is someone who would not have reached the target "
    "with no programme. The chance of being best takes it that you would run each equally well."
)
_ALL_BILLABLE = (
    "These take everyone to be billable. For payers who cover only a share of people, use Grant."
)


class CompareTab(QWidget):
    opened = Signal()

    def __init__(self, drafts: DesignDrafts) -> None:
        super().__init__()
        self._drafts = drafts
        self.table, self.extras = Table("The designs, compared", sortable=False), label()
        self.table.wrap_rows()
        self.table.placeholder = "Working out the results…"
        self.table.opened.connect(self._open)
        self.per_contact = self._amount("Payment for each session attended")
        self.milestones = [
            (self._loss(), self._amount("Payment at a milestone")) for _ in _MILESTONES
        ]
        payments = row(label("Each session attended", wrap=False), self.per_contact)
        for loss, amount in self.milestones:
            payments.addSpacing(2 * GAP)
            payments.addLayout(row(label("Finishing with a loss of", wrap=False), loss, amount))
        paid = Card("Payments to you, if any", row(payments, STRETCH), hint(_ALL_BILLABLE))
        compared = Card("", self.table, self.extras, hint(f"{words.MEASURES} {_NOTE}"))
        self.setLayout(column(Grow(compared), paid, gap=GAP))

    def refresh(self) -> None:
        payments = self._drafts.brief.payments
        self.per_contact.show_value(payments.per_contact or None)
        unset = [Milestone(loss_percent=loss, amount=0) for loss in _MILESTONES]
        shown = [*payments.milestones, *unset[len(payments.milestones) :]]
        for (loss, amount), milestone in zip(self.milestones, shown, strict=False):
            loss.show_value(milestone.loss_percent)
            amount.show_value(milestone.amount or None)

    def show_results(self) -> None:
        if not (comparison := self._drafts.comparison):
            return
        columns = replace(DESIGN, value=self._name), *SCREEN_FIGURES
        rows = compared_rows(comparison.designs, comparison)
        self.table.show_table(comparison_table(rows, columns))
        design = self._drafts.appraisal
        self.table.choose(lambda compared: compared.design is design)
        said = [words.one_target_note(self._drafts.saved.programmes, self._drafts.programme)]
        if not any(map(self._drafts.awaits_extras, comparison.designs)):
            said.append(ties(comparison.designs))
        if design and design.result.extras and not design.result.outside_evidence:
            said.append(f"{design.result.name}: {words.extras_summary(design.result)}")
        self.extras.setText(" ".join(filter(None, said)))
        self.extras.setVisible(any(said))

    def _name(self, compared: ComparedRow) -> Cell:
        result, name = compared.result, compared.result.name
        if len({programme.days for programme in self._drafts.saved.programmes}) > 1:
            name += f"\nWeighed at {words.length(result.programme.days)}"
        if compared.design is None:
            return Cell(name, tone=Tone.NEUTRAL)
        cautions, unlike = words.cautions(result, self._drafts.brief), precedents(result).caution
        lines = [name]
        if result.outside_evidence:
            lines, unlike = [*lines, "Outside the evidence, so not forecast"], ""
        elif cautions:
            lines.append("Over the budget or the staff's time")
        if unlike:
            lines.append("Unlike any published programme")
        if self._drafts.awaits_extras(compared.design):
            lines.append("The sessions alone, so far")
        tip = " ".join([*cautions, unlike, words.extras_summary(result)]).strip()
        return Cell("\n".join(lines), tone=Tone.WARNING if cautions or unlike else None, tip=tip)

    def _amount(self, name: str) -> Number:
        editor = Number(ShortNumberField(name, 0, MOST_MONEY, 2, none=NOT_SET))
        editor.set_letters(12)
        editor.edited.connect(self._pay)
        return editor

    def _loss(self) -> Number:
        editor = Number(ShortNumberField("The loss of a milestone", 1, 50, 1))
        editor.field.setSuffix("%")
        editor.set_letters(9)
        editor.edited.connect(self._pay)
        return editor

    def _pay(self) -> None:
        milestones = tuple(
            Milestone(loss_percent=loss.field.value(), amount=amount.field.number or 0)
            for loss, amount in self.milestones
        )
        payments = Payments(per_contact=self.per_contact.field.number or 0, milestones=milestones)
        self._drafts.edit_brief("change the payments", payments=payments)

    def _open(self, compared: ComparedRow) -> None:
        if compared.design:
            self._drafts.open(self.table.rows.items.index(compared))
            self.opened.emit()
