"""All that is handed over about some designs, one of which is put forward."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ba_desktop.design import wording as words
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.results import Appraisal, DesignComparison
from ba_desktop.design.search import DesignSearch


@dataclass(frozen=True, eq=False)
class DesignReport:
    comparison: DesignComparison
    search: DesignSearch | None = None
    place: int | None = None
    """Of the design to put forward. Otherwise it is the search's best, or else the first."""

    @property
    def brief(self) -> DesignBrief:
        return self.comparison.brief

    @property
    def chosen(self) -> Appraisal:
        if self.place is None and self.search and self.search.best:
            return self.search.best
        return self.comparison.designs[self.place or 0]

    @property
    def designs(self) -> list[Appraisal]:
        """Those compared, then the chosen one if it is not among them."""
        return list(dict.fromkeys([*self.comparison.designs, self.chosen]))

    @property
    def reason(self) -> str:
        """Why the chosen design, if the search chose it."""
        best = self.search.best if self.search else None
        if not (self.search and best and best.result.programme == self.chosen.result.programme):
            return ""
        return words.recommendation(self.chosen, self.search.tried, self.brief)

    @property
    def experience(self) -> str:
        return words.experience_summary(self.chosen.result.programme, self.brief)

    def table(self, designs: Sequence[Appraisal]) -> list[list[str]]:
        """A header, a row for each design, and one for no programme."""
        is_paid, without = self.brief.payments.are_set, self.chosen.without
        lengths_differ = len({design.result.programme.days for design in designs}) > 1
        titles = ["Design", "Reach target, recorded", "Mean loss, recorded"]
        titles += ["Reach target, final", "Mean loss, final", "Stay", "Cost"]
        rows = [[*titles, *["Net cost"] * is_paid, "Each additional success"]]
        for design in designs:
            result, programme = design.result, design.result.programme
            amounts = result.cost, *[result.net_cost] * is_paid, design.cost_per_additional_success
            rows.append(
                [
                    result.name + f" ({words.length(programme.days)})" * lengths_differ,
                    words.with_range(result.recorded_share_reaching_target, words.share),
                    words.with_range(result.recorded_mean_loss_percent, words.loss),
                    words.with_range(result.share_reaching_target, words.share),
                    words.with_range(result.mean_loss_percent, words.loss),
                    words.share(result.retained_share),
                    *(words.money(programme, amount) for amount in amounts),
                ]
            )
        nothing = [
            without.name + f" ({words.length(without.programme.days)})" * lengths_differ,
            "–",
            "–",
            words.with_range(without.share_reaching_target, words.share),
            words.with_range(without.mean_loss_percent, words.loss),
        ]
        return [*rows, nothing + ["–"] * (len(rows[0]) - len(nothing))]
