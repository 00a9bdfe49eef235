"""Colours for light and dark, and the style sheet that uses them."""

from enum import StrEnum
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from console.paths import bundled


class Tone(StrEnum):
    PLAIN = "plain"
    INFO = "info"
    GOOD = "good"
    WARN = "warn"
    BAD = "bad"


# name: (light, dark)
_COLOURS = {
    "surface": ("#ffffff", "#1b1e24"),
    "ground": ("#f5f6f8", "#14161b"),
    "field": ("#ffffff", "#22262e"),
    "hover": ("#eceef2", "#292d36"),
    "selection": ("#e3ebfd", "#26334f"),
    "line": ("#eff1f4", "#23272e"),
    "border": ("#dfe2e8", "#2f343d"),
    "outline": ("#c8cdd6", "#434a57"),
    "text": ("#1a1f29", "#e6e9ef"),
    "muted": ("#5d6675", "#9da6b5"),
    "faint": ("#959daa", "#6a7280"),
    "accent": ("#2f5fd8", "#3866dc"),
    "accent_hover": ("#2750ba", "#4a76e6"),
    "danger": ("#c22f2f", "#c53b3b"),
    "production": ("#9c1f28", "#7f1c24"),
    "plain": ("#48505e", "#b9c0cc"),
    "plain_wash": ("#eceef2", "#2b3039"),
    "info": ("#2753c0", "#8fb0fa"),
    "info_wash": ("#e6edfd", "#212e4a"),
    "good": ("#166c3c", "#74d39b"),
    "good_wash": ("#e0f4e8", "#1a3326"),
    "warn": ("#85540a", "#efbf62"),
    "warn_wash": ("#fcf0d6", "#3a2f18"),
    "bad": ("#b02424", "#f79494"),
    "bad_wash": ("#fce7e7", "#422225"),
}
_PALETTE = {
    QPalette.ColorRole.Window: "surface",
    QPalette.ColorRole.Base: "surface",
    QPalette.ColorRole.AlternateBase: "ground",
    QPalette.ColorRole.Button: "surface",
    QPalette.ColorRole.WindowText: "text",
    QPalette.ColorRole.Text: "text",
    QPalette.ColorRole.ButtonText: "text",
    QPalette.ColorRole.PlaceholderText: "faint",
    QPalette.ColorRole.Highlight: "selection",
    QPalette.ColorRole.HighlightedText: "text",
}
_current: dict[str, str] = {}


def colour(name: str) -> QColor:
    return QColor(_current[name])


def apply(choice: str) -> None:
    """`choice` is "light", "dark" or "system"."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    dark = choice == "dark" or (choice == "system" and system_is_dark)
    wanted = {name: pair[dark] for name, pair in _COLOURS.items()}
    if wanted == _current:
        return
    if not _current:
        application.setStyle("Fusion")
    _current.update(wanted)
    palette = QPalette(colour("surface"))
    for role, name in _PALETTE.items():
        palette.setColor(role, colour(name))
    for role in (QPalette.ColorRole.WindowText, QPalette.ColorRole.Text):
        palette.setColor(QPalette.ColorGroup.Disabled, role, colour("faint"))
    application.setPalette(palette)
    size = application.font().pointSizeF()
    sheet = Template(bundled("resources", "style.qss").read_text("utf-8")).substitute(
        _current,
        icons=bundled("resources", "icons").as_posix(),
        title_size=round(size * 1.45),
        figure_size=round(size * 2.1),
    )
    application.setStyleSheet(sheet)
