"""The program's icon in the forms that each system wants, drawn from the one SVG."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from console.paths import bundled

SOURCE = bundled("resources", "icons", "app.svg")


def write_icon(path: Path, size: int) -> None:
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(SOURCE)).render(painter)
    path.parent.mkdir(parents=True, exist_ok=True)
    if not image.save(str(path)):
        raise OSError(f"Qt cannot write {path}")


def write_program_icons(folder: Path) -> None:
    write_icon(folder / "app.ico", 256)
    write_icon(folder / "app.icns", 1024)
