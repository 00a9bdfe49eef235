"""SVG icons, drawn at any scale in the colours of the theme of the moment."""

import functools

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from console.paths import bundled
from console.ui.widgets import theme


class _TintedIcon(QIconEngine):
    def __init__(self, name: str, ink: str) -> None:
        super().__init__()
        self._name = name
        self._ink = ink

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        ink = "faint" if mode is QIcon.Mode.Disabled else self._ink
        colour = ink if ink.startswith("#") else theme.colour(ink).name()
        _renderer(self._name, colour).render(painter, rect.toRectF())

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, QRect(QPoint(), size), mode, state)
        return pixmap


@functools.cache
def _renderer(name: str, colour: str) -> QSvgRenderer:
    source = bundled("resources", "icons", f"{name}.svg").read_text("utf-8")
    return QSvgRenderer(source.replace("currentColor", colour).encode())


@functools.cache
def icon(name: str, ink: str = "muted") -> QIcon:
    return QIcon(_TintedIcon(name, ink))


def application_icon() -> QIcon:
    return QIcon(str(bundled("resources", "icons", "app.svg")))
