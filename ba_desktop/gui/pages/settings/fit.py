"""One participant's fitted parameters, and what the solver proved about them."""

from __future__ import annotations

from ba_desktop.clinic.schedule import Outlook
from ba_desktop.core.words import percent, signed
from ba_desktop.gui.pages.shared.person_chooser import PersonChooser
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import STRETCH, Card, hint, label, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.models.calibrated.belief import CalibratedBelief
from ba_desktop.models.calibrated.parameters import TYPICAL_KG
from ba_desktop.models.calibrated.population import STRENGTHS
from ba_desktop.models.calibrated.traits import EFFECTS
from ba_desktop.models.paper.solving import Proof, Route
from ba_desktop.report.columns import Cell, Column

_COLUMNS = (
    Column("Parameter", lambda line: Cell(line[0])),
    Column("Symbol", lambda line: Cell(line[1], tone=Tone.NEUTRAL), 8),
    Column("Estimate", lambda line: Cell(line[2]), 13),
)


class FitCard(Card):
    def __init__(self, session: Session) -> None:
        self.chooser, self.proofs = PersonChooser(session), label()
        self.table = Table("Fitted parameters", sortable=False)
        caveat = hint("The calories are terms of the model. They do not measure what anyone eats.")
        super().__init__(
            "A participant's fit", row(self.chooser, STRETCH), self.proofs, caveat, self.table
        )
        self._session = session

    def refresh(self) -> None:
        schedule = self._session.schedule
        outlook = None
        if schedule and schedule.outlooks:
            self.chooser.show_people(schedule)
            outlook = schedule.by_id[self.chooser.id]
        self.chooser.setVisible(outlook is not None)
        self.table.placeholder = outlook.reason if outlook else "Plan first, to fit the model."
        self.table.fill(_COLUMNS, self._parameters(outlook) if outlook else [])
        lines = []
        if outlook and outlook.fit_proof:
            lines.append(f"Fit: {_proven(outlook.fit_proof)}")
            if self._session.has_plan:
                lines.append(f"Plan: {_proven(outlook.proof)}")
        self.proofs.setText("\n".join(lines))

    def _parameters(self, outlook: Outlook) -> list[tuple[str, str, str]]:
        if isinstance(outlook.belief, CalibratedBelief):
            return _calibrated(outlook.belief)
        if outlook.fit is None:
            return []
        fit, unit = outlook.fit, self._session.project.settings.weight_unit
        traits = fit.traits
        return [
            ("Weight on the first day", "w₀", unit.text(fit.weights_kg[0])),
            ("Usual steps", "s_b", f"{traits.usual_steps:,.0f} steps"),
            ("Long-run energy balance", "F₀", f"{signed(traits.habit_kcal, 0)} kcal"),
            ("First day's balance, above that", "f_b₀ − F₀", f"{signed(traits.gap_kcal, 0)} kcal"),
            ("Most that a goal adds at first", "p₀", f"{traits.reach_steps:,.0f} steps"),
            ("Added to that by a goal met", "μ", f"{traits.goal_gain_steps:,.0f} steps"),
            ("Added to that by a visit", "δ", f"{traits.visit_gain_steps:,.0f} steps"),
            ("Fall in balance after a visit", "β", f"{traits.visit_kcal:,.0f} kcal"),
        ]


def _calibrated(belief: CalibratedBelief) -> list[tuple[str, str, str]]:
    effect_kcal = belief.weights @ EFFECTS * belief.history.first_kg / TYPICAL_KG
    attending, absent, left = belief.state_chances
    return [
        ("Daily deficit at full effort, at first", "β", f"{effect_kcal:,.0f} kcal"),
        ("Loss, against the average programme", "s", f"{belief.strength_shares @ STRENGTHS:.0%}"),
        ("Chance that they are attending", "", percent(attending)),
        ("Chance that they are absent for a spell", "", percent(absent)),
        ("Chance that they have left", "", percent(left)),
    ]


def _proven(proof: Proof) -> str:
    if proof.route is Route.FILTER:
        return f"{proof}."
    return f"{proof}." if proof.gap is not None else f"{proof}. No gap is proven."
