"""The columns for what published programmes measured. Each row is a `PublishedResult`."""

from __future__ import annotations

from ba_desktop.design import wording as words
from ba_desktop.report import formats
from ba_desktop.report.columns import Column

PROGRAMME = Column("Programme", lambda result: result.name)
PEOPLE = Column("People", lambda result: result.people, format=formats.WHOLE)
SESSIONS = Column("Sessions offered", lambda result: len(result.weeks), format=formats.WHOLE)
WEIGHED_AT = Column("Weighed at", lambda result: words.length(result.day), 9)
MEAN_LOSS = Column("Mean loss", lambda result: result.loss_percent, format=formats.PERCENT)
REACHED = Column("Reached 5%", lambda result: result.share_5, format=formats.SHARE)
BASIS = Column("Basis", lambda result: result.basis.description, 26)
SOURCE = Column("Source", lambda result: result.first_source)

MEASURED = PROGRAMME, PEOPLE, SESSIONS, WEIGHED_AT, MEAN_LOSS, REACHED, BASIS
FOR_A_FUNDER = PROGRAMME, SESSIONS, WEIGHED_AT, MEAN_LOSS, REACHED, BASIS
ALL = *MEASURED, Column("Day", lambda result: result.day, format=formats.WHOLE), SOURCE
