"""The manual, read from the files that come with the program."""

import re
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextTable,
)
from PySide6.QtWidgets import QListWidget, QTextBrowser

from console.i18n import tr
from console.paths import bundled
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Dialog
from console.ui.widgets import theme
from console.ui.widgets.basics import named, row

_PAGES = (
    *("guide.md", "lists.md", "jobs.md", "dns.md", "history.md", "spending.md", "connecting.md"),
    *("team.md", "registries.md", "descriptions.md"),
    *("practice.md", "command-line.md", "protocol.md", "safety.md", "performance.md"),
)
_CONTENTS_WIDTH, _MARGINS = 210, 120


async def show_manual(desk: Desk) -> None:
    await _Manual(desk, desk.manual_place if desk.current else "connecting.md").ask()


class _Manual(Dialog):
    def __init__(self, desk: Desk, place: str) -> None:
        super().__init__(desk.front(), tr("Manual"))
        screen = self.screen().availableGeometry()
        self.resize(min(1040, screen.width() - 40), min(660, screen.height() - 60))
        self._page = named(_Page(self.width() - _CONTENTS_WIDTH - _MARGINS), tr("Page"))
        self._contents = named(QListWidget(), tr("Contents"))
        self._contents.setObjectName("offers")
        self._contents.setFixedWidth(_CONTENTS_WIDTH)
        self._contents.addItems([_text_of(name).partition("\n")[0].lstrip("# ") for name in _PAGES])
        self.body.addLayout(row(self._contents, self._page, spacing=16), 1)
        self._contents.currentRowChanged.connect(lambda at: self._page.show_page(_PAGES[at]))
        self._page.anchorClicked.connect(lambda link: self._go(link.toString()))
        self._contents.ensurePolished()  # or its rows are laid out without their padding
        self._contents.doItemsLayout()
        self._go(place)
        self._page.setFocus()

    def _go(self, link: str) -> None:
        name, _, heading = link.partition("#")
        if name in _PAGES:
            self._contents.setCurrentRow(_PAGES.index(name))
        self._page.scrollToAnchor(heading)


class _Page(QTextBrowser):
    def __init__(self, picture_width: int) -> None:
        super().__init__()
        self._picture_width = picture_width
        self.setOpenLinks(False)  # nothing but the manual's own pages is ever opened
        self.document().setDocumentMargin(16)

    def show_page(self, name: str) -> None:
        self.setMarkdown(_text_of(name))
        block = self.document().begin()
        while block.isValid():
            _style_block(block)
            block = block.next()
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _style_table(frame)

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        picture = QImage(str(bundled("docs", QUrl(name).path())))
        if kind != QTextDocument.ResourceType.ImageResource.value or picture.isNull():
            return None
        ratio = self.devicePixelRatio()
        width = round(min(picture.width(), self._picture_width) * ratio)
        picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture


def _text_of(name: str) -> str:
    return bundled("docs", name).read_text("utf-8")


def _style_block(block: QTextBlock) -> None:
    """Qt's Markdown gives a heading no anchor and no room, and a link a fixed blue."""
    cursor, shape = QTextCursor(block), block.blockFormat()
    if shape.headingLevel():
        shape.setTopMargin(18 if block.position() else 0)
        shape.setBottomMargin(6)
        cursor.setBlockFormat(shape)
    for part in block.textFormats():
        style = part.format
        if shape.headingLevel():
            style.setAnchor(True)
            style.setAnchorNames([re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-")])
        elif style.anchorHref():
            style.setForeground(theme.colour("info"))
        else:
            continue
        cursor.setPosition(block.position() + part.start)
        cursor.setPosition(cursor.position() + part.length, QTextCursor.MoveMode.KeepAnchor)
        cursor.setCharFormat(style)


def _style_table(table: QTextTable) -> None:
    shape = table.format()
    shape.setCellPadding(5)
    shape.setBorderBrush(theme.colour("border"))
    table.setFormat(shape)
