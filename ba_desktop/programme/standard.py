"""The thresholds of a recognition standard. Each field's title is shown to staff."""

from __future__ import annotations

from pydantic import Field

from ba_desktop.core.record import Record


class Standard(Record):
    """The defaults are the CDC's of 2024, for diabetes prevention. No plan depends on them."""

    days: int = Field(default=365, ge=28, le=1100, title="Days that count")
    early_months: int = Field(default=6, ge=1, le=24, title="Months in the first phase")
    early_offered: int = Field(default=16, ge=0, le=200, title="Sessions offered in that phase")
    late_offered: int = Field(default=6, ge=0, le=200, title="Sessions offered after it")

    early_attended: int = Field(default=8, ge=0, le=200, title="Sessions in the first phase")
    full_months: int = Field(default=9, ge=0, le=36, title="Full months to their last session")

    loss_percent: float = Field(default=5, ge=0, le=30, title="Loss that is enough alone (%)")
    lower_loss_percent: float = Field(default=4, ge=0, le=30, title="Lower loss (%)")
    many_sessions: int = Field(default=17, ge=1, le=200, title="… with this many sessions")
    active_minutes: int = Field(default=150, ge=0, le=2000, title="… or active minutes a week")
    active_sessions: int = Field(default=8, ge=1, le=200, title="… reported at this many")
    hba1c_drop: float = Field(default=0.2, ge=0.1, le=5, title="Fall in HbA1c (points)")

    least_people: int = Field(default=5, ge=1, le=10_000, title="Eligible people")
    completers_percent: float = Field(default=30, ge=0, le=100, title="Completers (%)")
    successes_percent: float = Field(default=60, ge=0, le=100, title="Successful completers (%)")
    blood_test_percent: float = Field(
        default=35, ge=0, le=100, title="Completers with a blood test (%)"
    )
    month_4_percent: float = Field(default=50, ge=0, le=100, title="Retained at month 4 (%)")
    month_7_percent: float = Field(default=40, ge=0, le=100, title="Retained at month 7 (%)")
    month_10_percent: float = Field(default=30, ge=0, le=100, title="Retained at month 10 (%)")

    @property
    def name(self) -> str:
        return "CDC recognition standard" + ("" if self == Standard() else ", edited")

    @property
    def retention_percent(self) -> dict[int, float]:
        """What "full plus" asks for at the start of each of these months."""
        return {4: self.month_4_percent, 7: self.month_7_percent, 10: self.month_10_percent}
