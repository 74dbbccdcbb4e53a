"""What was found about some designs, and which of them is put forward."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ba_desktop.design import wording as words
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.recommendation import recommendation, ties
from ba_desktop.design.reports.comparison import compared_rows, comparison_table
from ba_desktop.design.results import Appraisal, DesignComparison
from ba_desktop.design.search import DesignSearch
from ba_desktop.report.columns import Column
from ba_desktop.report.document import ReportTable


@dataclass(frozen=True, eq=False)
class DesignFindings:
    comparison: DesignComparison
    search: DesignSearch | None = None
    place: int | None = None
    """Of the design to put forward. Otherwise it is the search's best, or else the first."""

    @property
    def brief(self) -> DesignBrief:
        return self.comparison.brief

    @property
    def chosen(self) -> Appraisal:
        if self.place is None and self.search and (best := self.search.best):
            same = (
                d for d in self.comparison.designs if d.result.programme == best.result.programme
            )
            return next(same, best)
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
        return recommendation(self.search)

    @property
    def ties(self) -> str:
        return ties(self.designs)

    @property
    def experience(self) -> str:
        return words.experience_summary(self.chosen.result.programme, self.brief)

    def table(self, columns: Sequence[Column], designs: Sequence[Appraisal] = ()) -> ReportTable:
        """A row for each of `designs`, or else for all, and then for no programme."""
        return comparison_table(compared_rows(designs or self.designs, self.comparison), columns)
