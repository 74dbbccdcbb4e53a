"""The timeline, and what the open design is expected to bring."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from ba_desktop.core.words import count
from ba_desktop.design import wording as words
from ba_desktop.design.evidence import precedents
from ba_desktop.design.reports.proposal import weight_chart
from ba_desktop.design.results import Appraisal
from ba_desktop.gui.pages.design import design_charts as charts
from ba_desktop.gui.pages.design.drafts import DesignDrafts
from ba_desktop.gui.pages.programme.timeline import Timeline
from ba_desktop.gui.widgets.basic import (
    STRETCH,
    Banner,
    Button,
    Card,
    Figure,
    Grow,
    column,
    equal_row,
    hint,
    label,
    plain_tip,
    row,
    scrolling,
)
from ba_desktop.gui.widgets.chart import Chart, chart_card
from ba_desktop.gui.widgets.report_chart import show_chart
from ba_desktop.gui.widgets.theme import Tone, colours
from ba_desktop.models.calibration.published import PublishedResult

_GAP, _NEAREST, _ASIDE_WIDTH = 8, 3, 280
_CHARTS = "Change in weight", "Still attending", "Cost by month", "Staff hours by month"


class _PublishedCard(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.name, self.measured, self._address = label(bold=True), label(), ""
        self.source = Button("", lambda: QDesktopServices.openUrl(QUrl(self._address)), "quiet")
        self.source.setAccessibleName("Open its source")
        self.source.hide()
        self.source.setStyleSheet("padding: 0")
        self.setLayout(column(self.name, self.measured, row(self.source, STRETCH), gap=0))

    def show_arm(self, arm: PublishedResult) -> None:
        self._address = arm.first_source
        self.name.setText(arm.name)
        self.measured.setText(
            f"{count(len(arm.weeks), 'session')}. Measured {words.loss(arm.loss_percent)} "
            f"mean loss at {words.length(arm.day)}. {arm.basis.description}."
        )
        self.source.setText(QUrl(self._address).host().removeprefix("www."))
        self.source.show()
        self.source.setToolTip(plain_tip(self._address))


class SessionsTab(QWidget):
    def __init__(self, drafts: DesignDrafts) -> None:
        super().__init__()
        self._drafts, self.timeline = drafts, Timeline(drafts)
        self.reach, self.loss = Figure("Reach the target"), Figure("Mean loss, recorded")
        self.cost, self.additional = Figure("Cost"), Figure("Each additional success")
        self.charts = [Chart(title, dated=False) for title in _CHARTS]
        self._cards = weight, retention, costs, hours = list(map(chart_card, _CHARTS, self.charts))
        for card, chart in zip(self._cards, self.charts, strict=True):
            chart.getAxis("left").setWidth(46)
            chart.setMinimumSize(120, 56)
            card.body.setContentsMargins(12, 8, 10, 4)
        by_month = column(costs, hours, gap=_GAP)
        plots = row(Grow(weight, 46), Grow(retention, 24), Grow(by_month, 30), gap=_GAP)
        figures = equal_row(self.reach, self.loss, self.cost, self.additional)
        figures.setSpacing(_GAP)
        forecast = column(figures, Grow(plots), gap=_GAP)

        self.caution, self.extras = Banner(), hint()
        self.published = [_PublishedCard() for _ in range(_NEAREST)]
        heading = label("Nearest published programmes", 1.08, bold=True)
        aside = Card(
            "", scrolling(column(self.caution, self.extras, heading, *self.published, STRETCH))
        )
        aside.body.setContentsMargins(12, 10, 6, 8)
        aside.setFixedWidth(_ASIDE_WIDTH)
        self.setLayout(column(self.timeline, Grow(row(forecast, aside, gap=_GAP)), gap=_GAP))

    def refresh(self) -> None:
        self.timeline.refresh()

    def show_results(self) -> None:
        if not (design := self._drafts.appraisal):
            return
        result, theme = design.result, colours()
        self._show_figures(design)
        weight, retention, costs, hours = self.charts
        if result.outside_evidence:
            for figure in self.reach, self.loss, self.additional:
                figure.show_value("–", "Outside the evidence")
            for chart in weight, retention:
                chart.say("Not forecast")
        else:
            show_chart(weight, weight_chart(design))
            charts.draw_retention(retention, result)
        money = partial(words.money, result.programme)
        charts.draw_months(costs, result.by_month[0], theme.orange, money)
        charts.draw_months(hours, result.by_month[1], theme.purple, "{:,.0f} hours".format)
        unit = f", {result.programme.currency}" if result.programme.currency else ""
        self._cards[2].heading.setText(_CHARTS[2] + unit)

        nearest, unlike = precedents(result, _NEAREST)
        for card, arm in zip(self.published, nearest, strict=False):
            card.show_arm(arm)
        cautions = [*words.cautions(result, self._drafts.brief), self._drafts.problem]
        cautions.append("" if result.outside_evidence else unlike)
        self.caution.say(" ".join(filter(None, cautions)), Tone.WARNING)
        awaited = "These figures are for the sessions alone. Extra calls and visits come next."
        is_early = self._drafts.awaits_extras(design)
        self.extras.setText(awaited if is_early else words.extras_summary(result))
        self.extras.setVisible(bool(self.extras.text()) and not result.outside_evidence)

    def _show_figures(self, design: Appraisal) -> None:
        result, budget = design.result, self._drafts.brief.budget
        programme = result.programme
        self.reach.caption.setText(f"Reach {words.target(programme)}, recorded")
        shares = result.recorded_share_reaching_target, result.share_reaching_target
        losses = result.recorded_mean_loss_percent, result.mean_loss_percent
        for figure, (recorded, final), form in (
            (self.reach, shares, words.share),
            (self.loss, losses, words.loss),
        ):
            at_end = f"{form(final.mean)} if all were weighed at the end"
            figure.show_value(
                form(recorded.mean), f"Likely range {words.span(recorded, form)}\n{at_end}"
            )
            figure.setToolTip(plain_tip(words.MEASURES))
        self.cost.show_value(
            words.money(programme, result.cost),
            f"{words.money(programme, result.cost / result.people)} a person",
            Tone.DANGER if budget is not None and result.cost > budget + 0.005 else None,
        )
        self.additional.show_value(
            words.money(programme, design.cost_per_additional_success),
            f"{words.whole(design.additional_successes.mean)} more people reach it than "
            "with no programme",
        )
