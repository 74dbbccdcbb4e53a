"""The designs that a project keeps."""

from __future__ import annotations

from pydantic import Field

from ba_desktop.core.record import Record
from ba_desktop.design.brief import DesignBrief
from ba_desktop.grant.terms import Grant
from ba_desktop.programme.programme import Programme


class SavedDesigns(Record):
    """No plan depends on them. Their results are worked out again, the same each time."""

    brief: DesignBrief = Field(default_factory=DesignBrief)
    programmes: tuple[Programme, ...] = ()
    grant: Grant | None = None
    """It is forecast with whichever design is open."""
    grant_design: str = ""
    """The name of the design that the grant was last edited with, which the window then opens."""

    def with_added(self, programme: Programme) -> SavedDesigns:
        return self.with_design(len(self.programmes), programme)

    def with_design(self, place: int, programme: Programme) -> SavedDesigns:
        """It takes that place, and a number after its name if another design has the name."""
        before, after = self.programmes[:place], self.programmes[place + 1 :]
        taken = {design.name for design in before + after}
        wanted = programme.name.strip() or "Design"
        names = [wanted, *(f"{wanted} ({number})" for number in range(2, len(taken) + 2))]
        named = programme.changed(name=next(name for name in names if name not in taken))
        is_grants = self.grant_design in (design.name for design in self.programmes[place:][:1])
        grant_design = named.name if is_grants and self.grant else self.grant_design
        return self.changed(programmes=(*before, named, *after), grant_design=grant_design)

    def without(self, place: int) -> SavedDesigns:
        return self.changed(programmes=self.programmes[:place] + self.programmes[place + 1 :])
