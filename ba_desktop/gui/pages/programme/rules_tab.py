"""The programme's limits on extra calls and visits, staff time and step goals."""

from __future__ import annotations

from ba_desktop.gui.pages.design.drafts import DesignDrafts
from ba_desktop.gui.pages.programme.fields import FieldsTab
from ba_desktop.gui.pages.shared.form_layout import two_columns
from ba_desktop.gui.widgets.basic import column

_EXTRAS = "most_per_person", "least_per_person", "spacing_days", "longest_gap_days"
_CAPACITY = "weekly_minutes", "weekly_minutes_per_coach", "weekly_contacts"


class RulesTab(FieldsTab):
    def __init__(self, drafts: DesignDrafts) -> None:
        super().__init__(drafts)
        left = [
            self.card("Extra calls and visits", *_EXTRAS, table="extras"),
            self.card("Staff time in a week", *_CAPACITY, table="capacity"),
        ]
        right = [
            self.card("Step goals", "run_in_days", "goal_cap_steps", "goal_rise_percent"),
        ]
        self.setLayout(column(two_columns(left, right)))
