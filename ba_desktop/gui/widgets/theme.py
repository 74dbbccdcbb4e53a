"""The window's colours, in light and dark. Ask `colours()` when drawing: the theme can change."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from enum import StrEnum
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from ba_desktop.core.bundled import RESOURCES
from ba_desktop.report.charts import Hue
from ba_desktop.report.columns import Tone


class Appearance(StrEnum):
    SYSTEM = "Same as the system"
    LIGHT = "Light"
    DARK = "Dark"


@dataclass(frozen=True)
class Colours:
    """Text and tones have a contrast of 4.5 or more on `window` and `card`."""

    window: str
    card: str
    sidebar: str
    border: str
    control_border: str
    text: str
    muted: str
    disabled: str
    accent: str
    on_accent: str
    good: str
    warning: str
    danger: str
    blue: str
    orange: str = Hue.ORANGE.value
    green: str = Hue.GREEN.value
    vermilion: str = Hue.VERMILION.value
    purple: str = Hue.PURPLE.value
    sky: str = Hue.SKY.value
    grey: str = Hue.GREY.value

    def of(self, colour: Tone | Hue) -> str:
        return str(getattr(self, colour.name.lower() if isinstance(colour, Hue) else colour))

    def wash(self, tone: Tone, strength: float = 0.11) -> str:
        """A card tinted with a tone, for text of that tone to stand on."""
        return mix(self.card, self.of(tone), strength)


LIGHT = Colours(
    window="#F3F5F8",
    card="#FFFFFF",
    sidebar="#10293F",
    border="#DFE4EB",
    control_border="#BCC5D1",
    text="#182333",
    muted="#566375",
    disabled="#9CA6B4",
    accent="#0B66A3",
    on_accent="#FFFFFF",
    good="#08704F",
    warning="#8F5400",
    danger="#B42B18",
    blue=Hue.BLUE.value,
)
DARK = Colours(
    window="#14181F",
    card="#1D232C",
    sidebar="#0D1117",
    border="#2E3743",
    control_border="#475363",
    text="#E7EBF1",
    muted="#A0ACBC",
    disabled="#66717F",
    accent="#62B4F0",
    on_accent="#0A1B2A",
    good="#52CFA2",
    warning="#F0B650",
    danger="#FF9182",
    blue="#3D9BE0",
    sky="#A5DBF7",
)


def colours() -> Colours:
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def mix(base: str, other: str, share: float) -> str:
    pairs = zip(bytes.fromhex(base[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(start + share * (end - start)) for start, end in pairs).hex()


def faded(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def apply_theme(appearance: Appearance = Appearance.SYSTEM) -> None:
    """Dress the whole application. Widgets hear of it as a change of palette or style."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    schemes = {Appearance.LIGHT: Qt.ColorScheme.Light, Appearance.DARK: Qt.ColorScheme.Dark}
    hints = application.styleHints()
    hints.setColorScheme(schemes.get(appearance, Qt.ColorScheme.Unknown))
    dark = schemes.get(appearance, hints.colorScheme()) == Qt.ColorScheme.Dark
    chosen = DARK if dark else LIGHT
    sheet = _style_sheet(chosen)
    if sheet != application.styleSheet():
        application.setPalette(_palette(chosen))
        application.setStyleSheet(sheet)


def _palette(chosen: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(chosen.card), QColor(chosen.window))
    texts = role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText
    for colour, roles in (
        (chosen.text, texts),
        (chosen.card, (role.Base, role.Button, role.ToolTipBase)),
        (mix(chosen.card, chosen.window, 0.6), (role.AlternateBase,)),
        (chosen.wash(Tone.INFO, 0.2), (role.Highlight,)),
        (chosen.accent, (role.Accent, role.Link, role.LinkVisited)),
        (chosen.muted, (role.PlaceholderText,)),
    ):
        for target in roles:
            palette.setColor(target, QColor(colour))
    for target in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, target, QColor(chosen.disabled))
    return palette


def _style_sheet(chosen: Colours) -> str:
    values = asdict(chosen) | {f"{tone}_wash": chosen.wash(tone) for tone in Tone}
    values |= {f"{tone}_edge": chosen.wash(tone, 0.35) for tone in Tone}
    values |= {
        "accent_hover": mix(chosen.accent, chosen.text, 0.2),
        "controls": (RESOURCES / "controls").as_posix(),
    }
    return Template((RESOURCES / "style.qss").read_text("utf-8")).substitute(values)
