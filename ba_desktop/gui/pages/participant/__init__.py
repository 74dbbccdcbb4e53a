"""Where is this person heading, and why this plan?"""

from ba_desktop.gui.pages.participant.page import ParticipantPage

__all__ = ["ParticipantPage"]
