"""Every design on the same people, against no programme; and what a payer would give."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ba_desktop.core.words import percent
from ba_desktop.design import wording as words
from ba_desktop.design.brief import Milestone, Payments
from ba_desktop.design.evidence import precedents
from ba_desktop.design.results import Appraisal, DesignComparison, DesignResult, Likely
from ba_desktop.gui.pages.design.drafts import DesignDrafts
from ba_desktop.gui.pages.shared.editors import NOT_SET, Number, ShortNumberField
from ba_desktop.gui.widgets.basic import GAP, STRETCH, Card, column, hint, label, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.programme.programme import MOST_MONEY
from ba_desktop.report.columns import Cell, Column

_MILESTONES = (5.0, 10.0)
_NOTE = (
    "Every design meets the same simulated people, and all who enrol are counted. Brackets hold "
    "likely ranges (80%). An additional success is someone who would not have reached the target "
    "with no programme. The chance of being best takes it that you would run each equally well."
)


class ComparedRow(NamedTuple):
    result: DesignResult
    design: Appraisal | None = None
    """None for no programme."""
    chance_of_being_best: float | None = None


class CompareTab(QWidget):
    opened = Signal()

    def __init__(self, drafts: DesignDrafts) -> None:
        super().__init__()
        self._drafts = drafts
        self.table, self.extras = Table("The designs, compared", sortable=False), label()
        self.table.wrap_rows()
        self.table.opened.connect(self._open)
        self.per_contact = self._amount("Payment for each session attended")
        self.milestones = [
            (self._loss(), self._amount("Payment at a milestone")) for _ in _MILESTONES
        ]
        payments = row(label("Each session attended", wrap=False), self.per_contact)
        for loss, amount in self.milestones:
            payments.addSpacing(2 * GAP)
            payments.addLayout(row(label("Finishing with a loss of", wrap=False), loss, amount))
        paid = Card("Payments to you, if any", row(payments, STRETCH))
        compared = Card("", self.table, self.extras, hint(f"{words.MEASURES} {_NOTE}"))
        self.setLayout(layout := column(compared, paid, gap=GAP))
        layout.setStretch(0, 1)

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
        designs = comparison.designs
        chances = comparison.chances_of_being_best if len(designs) > 1 else [None]
        rows = [ComparedRow(d.result, d, p) for d, p in zip(designs, chances, strict=True)]
        without = [design.without for design in designs]
        by_end = {(one.programme.days, one.programme.target_percent): one for one in without[::-1]}
        rows += map(ComparedRow, dict.fromkeys(one for one in without if one in by_end.values()))
        self.table.fill(self._columns(comparison), rows)
        design = self._drafts.appraisal
        self.table.choose(lambda one: one.design is design)
        summary = words.extras_summary(design.result) if design else ""
        self.extras.setText(f"{design.result.name}: {summary}" if design and summary else "")
        self.extras.setVisible(bool(summary))

    def _columns(self, comparison: DesignComparison) -> list[Column]:
        def ranged(likely: Likely, form: Callable[[float], str]) -> Cell:
            return Cell(f"{form(likely.mean)}\n({words.span(likely, form)})")

        def recorded(
            likely: Callable[[DesignResult], Likely], form: Callable[[float], str], row: ComparedRow
        ) -> Cell:
            return ranged(likely(row.result), form) if row.design else Cell("")

        def figure(text: Callable[[Appraisal], str], one: ComparedRow) -> Cell:
            return Cell(text(one.design) if one.design else "")

        def money(amount: Callable[[Appraisal], float | None]) -> Callable[[ComparedRow], Cell]:
            return partial(figure, lambda one: words.money(one.result.programme, amount(one)))

        def best(one: ComparedRow) -> Cell:
            chance = one.chance_of_being_best
            return Cell("" if chance is None else percent(chance))

        net = Column("Net cost", money(lambda one: one.result.net_cost), 11, "Less the payments.")
        return [
            Column("Design", self._name),
            Column("Weighed\nat", lambda one: Cell(words.length(one.result.programme.days)), 9),
            Column(
                "Reach target,\nrecorded",
                partial(recorded, attrgetter("recorded_share_reaching_target"), words.share),
                12,
            ),
            Column(
                "Mean loss,\nrecorded",
                partial(recorded, attrgetter("recorded_mean_loss_percent"), words.loss),
                13,
            ),
            Column(
                "Reach target,\nfinal",
                lambda r: ranged(r.result.share_reaching_target, words.share),
                12,
            ),
            Column(
                "Mean loss,\nfinal", lambda r: ranged(r.result.mean_loss_percent, words.loss), 13
            ),
            Column(
                "A year\nlater",
                lambda r: Cell(words.loss(r.result.later_loss_percent.mean)),
                5,
                "Mean loss, a year after the end.",
            ),
            Column(
                "Stay to\nthe end",
                partial(figure, lambda d: words.share(d.result.retained_share)),
                5,
            ),
            Column("Cost", money(lambda one: one.result.cost), 11),
            *[net] * comparison.brief.payments.are_set,
            Column(
                "Each additional\nsuccess", money(lambda one: one.cost_per_additional_success), 11
            ),
            Column(
                "Chance of\nbeing best",
                best,
                6,
                "Of bringing the most people to the target, whatever the cost.",
            ),
        ]

    def _name(self, one: ComparedRow) -> Cell:
        if one.design is None:
            return Cell(one.result.name, tone=Tone.NEUTRAL)
        cautions = words.cautions(one.result, self._drafts.brief)
        unlike = precedents(one.result).caution
        marks = ["Over the budget or the staff's time"] * bool(cautions)
        marks += ["Unlike any published programme"] * bool(unlike)
        marks += ["The core alone, so far"] * self._drafts.awaits_extras(one.design)
        tone = Tone.WARNING if cautions or unlike else None
        tip = " ".join([*cautions, unlike, words.extras_summary(one.result)]).strip()
        return Cell("\n".join([one.result.name, *marks]), tone=tone, tip=tip)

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

    def _open(self, one: ComparedRow) -> None:
        if one.design:
            self._drafts.open(self.table.rows.items.index(one))
            self.opened.emit()
