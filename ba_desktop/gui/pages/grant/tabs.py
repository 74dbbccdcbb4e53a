"""The five forms that between them edit all of a grant."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from ba_desktop.grant.reports import views
from ba_desktop.grant.terms import FixedCost, Grant, HealthInputs, Payer, Referrals
from ba_desktop.gui.pages.grant.draft import GrantDraft, Keys
from ba_desktop.gui.pages.grant.form import GrantForm, RecordList
from ba_desktop.gui.pages.shared.form_layout import described, field_card
from ba_desktop.gui.widgets.basic import STRETCH, Button, Grow, column, hint, holder, label, row
from ba_desktop.programme.payments import Milestone
from ba_desktop.programme.programme import Programme


class DeliveryTab(GrantForm):
    def __init__(self, draft: GrantDraft) -> None:
        super().__init__(draft, views.delivery)
        enrolment = self.lines(Referrals, *Referrals.model_fields, within=("enrolment",))
        staff = "coach_hours_per_week", "preparation_minutes", "enrolling_minutes"
        self.lay_out(
            field_card("", *self.lines(Grant, "start", "months"), *enrolment),
            field_card("Staff", *self.lines(Grant, *staff)),
        )


class GrantCostsTab(GrantForm):
    def __init__(self, draft: GrantDraft, examples: Sequence[Programme]) -> None:
        super().__init__(draft, partial(views.costs, examples=examples))
        fixed = RecordList(
            self,
            ("fixed_costs",),
            "fixed cost",
            lambda number: FixedCost(name=f"Fixed cost {number}"),
            self._fixed_cost,
        )
        elsewhere = hint("The costs of sessions, calls and enrolling are under Programme, Costs.")
        meaning = hint(
            "These do not depend on the number of people, such as a coordinator or rent. Coaches' "
            "spare hours are not costed, so add a salary here and leave it out of the sessions."
        )
        self.lay_out(
            field_card("", *self.lines(Grant, "extras_per_person", "indirect_percent"), elsewhere),
            field_card("Fixed costs", meaning, fixed),
        )

    def _fixed_cost(self, keys: Keys, remove: Button) -> QWidget:
        name, monthly, once = (self.editor(FixedCost, *keys, key) for key in FixedCost.model_fields)
        name.fill_width()
        amounts = row(label("Each month", wrap=False), monthly, label("Once", wrap=False), once)
        amounts.addStretch()
        return holder(column(row(Grow(name), remove), amounts, gap=4))


class PayersTab(GrantForm):
    def __init__(self, draft: GrantDraft, examples: Sequence[Programme]) -> None:
        super().__init__(draft, partial(views.income, examples=examples))
        payers = RecordList(
            self,
            ("payers",),
            "payer",
            lambda number: Payer(name=f"Payer {number}", share=0),
            self._payer,
        )
        meaning = "A payer is an insurer or employer that pays fees. Ask each for its current fees."
        self.lay_out(hint(meaning), payers)

    def _payer(self, keys: Keys, remove: Button) -> QWidget:
        name = self.editor(Payer, *keys, "name")
        name.fill_width()
        milestones = RecordList(
            self,
            (*keys, "milestones"),
            "milestone",
            lambda number: Milestone(loss_percent=min(5 * number, 50), amount=0),
            self._milestone,
        )
        info = Payer.model_fields["milestones"]
        heading = described(info.title or "", info.description or "")
        fees = self.lines(Payer, "share", "per_session", "most_sessions", within=keys)
        return field_card("", row(Grow(name), remove), *fees, heading, milestones)

    def _milestone(self, keys: Keys, remove: Button) -> QWidget:
        loss, amount = (self.editor(Milestone, *keys, key) for key in Milestone.model_fields)
        loss.set_letters(9)
        sentence = label("A loss of", wrap=False), loss, label("% brings", wrap=False), amount
        return holder(row(*sentence, STRETCH, remove))


class HealthTab(GrantForm):
    def __init__(self, draft: GrantDraft) -> None:
        super().__init__(draft, views.health)
        self.switch = QCheckBox("Forecast the diabetes that is prevented")
        self.switch.clicked.connect(self._switch)
        inputs = self.lines(HealthInputs, *HealthInputs.model_fields, within=("health",))
        self._inputs = field_card("", *inputs)
        self.lay_out(self.switch, self._inputs)

    def refresh(self) -> None:
        super().refresh()
        is_on = self.draft.value(("health",)) is not None
        self.switch.setChecked(is_on)
        self._inputs.setVisible(is_on)

    def _switch(self, is_on: bool) -> None:
        description = "forecast diabetes" if is_on else "leave out diabetes"
        self.draft.change(description, ("health",), HealthInputs() if is_on else None)


class ProposalTab(GrantForm):
    def __init__(self, draft: GrantDraft) -> None:
        super().__init__(draft, views.summary)
        lines = []
        for name in ("title", "organisation", "need"):
            info, editor = Grant.model_fields[name], self.editor(Grant, name)
            editor.fill_width()
            lines.append(
                column(described(info.title or name, info.description or ""), editor, gap=3)
            )
        self.lay_out(field_card("", *lines, hint("Export writes the whole proposal.")))
