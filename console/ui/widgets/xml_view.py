"""XML with colours, line numbers and its faults marked."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import (
    QFontDatabase,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QSyntaxHighlighter,
    QTextCursor,
    QTextFormat,
    QTextOption,
)
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit, QWidget

from console.epp.validation import Fault
from console.i18n import tr
from console.ui.widgets import theme
from console.ui.widgets.basics import Notice, button, column, holding, label, row
from console.ui.widgets.theme import Tone

_TAG = re.compile(r"<[^<>]*>?")
_ATTRIBUTE = re.compile(r"""(\s[\w:.-]+=)("[^"]*"|'[^']*')""")
_LONGEST_COLOURED_LINE = 50_000
_LONG_RUN = re.compile(r"(?<!\S)\S{5000}")
_FAULTS_LISTED = 3
_PART = 100_000  # characters; Qt lays out all that it is given, and the window waits meanwhile


class _Highlighter(QSyntaxHighlighter):
    def highlightBlock(self, text: str) -> None:
        if len(text) > _LONGEST_COLOURED_LINE:
            return
        # Qt counts UTF-16 units, so a character beyond them must count twice.
        text = re.sub("[\U00010000-\U0010ffff]", "..", text)
        for tag in _TAG.finditer(text):
            is_aside = tag[0].startswith(("<?", "<!"))
            self.setFormat(tag.start(), len(tag[0]), theme.colour("faint" if is_aside else "info"))
            for found in () if is_aside else _ATTRIBUTE.finditer(text, *tag.span()):
                self.setFormat(found.start(1), len(found[1]), theme.colour("muted"))
                self.setFormat(found.start(2), len(found[2]), theme.colour("good"))


class _Gutter(QWidget):
    def __init__(self, editor: "_Text") -> None:
        super().__init__(editor)
        self._editor = editor

    def paintEvent(self, event: QPaintEvent) -> None:
        editor = self._editor
        block = editor.firstVisibleBlock()
        with QPainter(self) as painter:
            while block.isValid():
                top = editor.blockBoundingGeometry(block).translated(editor.contentOffset()).top()
                if top > event.rect().bottom():
                    break
                number = block.blockNumber() + editor.first_line
                painter.setPen(theme.colour("bad" if number in editor.faulty_lines else "faint"))
                line = QRect(0, round(top), self.width() - 6, editor.fontMetrics().height())
                painter.drawText(line, Qt.AlignmentFlag.AlignRight, str(number))
                block = block.next()


class _Text(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__()
        self.faulty_lines: set[int] = set()
        self.first_line = 1
        self._highlighter = _Highlighter(self.document())
        self._gutter = _Gutter(self)
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setFamilies([font.family(), "DejaVu Sans Mono", "Menlo", "Consolas"])
        font.setPointSizeF(self.font().pointSizeF() * 0.95)
        self.setFont(font)
        self._gutter.setFont(font)
        self.setTabChangesFocus(True)
        self.number_lines(1, 1)
        self.updateRequest.connect(lambda *_: self._gutter.update())

    def number_lines(self, first: int, last: int) -> None:
        self.first_line = first
        self._gutter_width = self.fontMetrics().horizontalAdvance(f"{last:03}") + 10
        self.setViewportMargins(self._gutter_width, 0, 0, 0)
        self._gutter.resize(self._gutter_width, self._gutter.height())

    def mark(self, lines: set[int]) -> None:
        self.faulty_lines = lines
        marks = []
        for number in lines:
            if (block := self.document().findBlockByNumber(number - self.first_line)).isValid():
                mark = QTextEdit.ExtraSelection()
                mark.cursor = QTextCursor(block)
                mark.format.setBackground(theme.colour("bad_wash"))
                mark.format.setProperty(QTextFormat.Property.FullWidthSelection, True)
                marks.append(mark)
        self.setExtraSelections(marks)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        area = self.contentsRect()
        self._gutter.setGeometry(area.left(), area.top(), self._gutter_width, area.height())

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() is QEvent.Type.PaletteChange and not self.document().isEmpty():
            self._highlighter.rehighlight()
            self.mark(self.faulty_lines)


class XmlView(QWidget):
    def __init__(self, name: str, *, editable: bool = False) -> None:
        super().__init__()
        self.text = _Text()
        self.text.setAccessibleName(name)
        if not editable:
            self.text.setReadOnly(True)
            flags = Qt.TextInteractionFlag
            self.text.setTextInteractionFlags(
                flags.TextSelectableByMouse | flags.TextSelectableByKeyboard
            )
        self._faults = Notice()
        self._whole, self._part = "", 0
        self._place = label(role="muted")
        self._previous = button(tr("Previous part"), lambda: self._show_part(self._part - 1))
        self._next = button(tr("Next part"), lambda: self._show_part(self._part + 1))
        self._pager = holding(row(self._place, None, self._previous, self._next))
        self._pager.hide()
        self.setLayout(column(self.text, self._pager, self._faults, spacing=6))

    def show_xml(self, text: str, faults: Sequence[Fault] = ()) -> None:
        if not self.text.isReadOnly():
            if text != self.text.toPlainText():
                self.text.setPlainText(text)
        elif text != self._whole:
            self._whole = text
            self._show_part(0)
        self.show_faults(faults)

    def _show_part(self, part: int) -> None:
        self._part, parts = part, -(-len(self._whole) // _PART)
        shown = self._whole[part * _PART : (part + 1) * _PART]
        first_line = self._whole.count("\n", 0, part * _PART) + 1
        self.text.number_lines(first_line, first_line + shown.count("\n"))
        # Qt's search for a place to wrap takes seconds in a long run without one.
        modes = QTextOption.WrapMode
        self.text.setWordWrapMode(
            modes.WrapAnywhere if _LONG_RUN.search(shown) else modes.WrapAtWordBoundaryOrAnywhere
        )
        self.text.setPlainText(shown)
        self.text.mark(self.text.faulty_lines)
        self._place.setText(tr("Part {n:,} of {all:,}", n=part + 1, all=parts))
        self._previous.setEnabled(part > 0)
        self._next.setEnabled(part + 1 < parts)
        self._pager.setVisible(parts > 1)

    def show_faults(self, faults: Sequence[Fault]) -> None:
        real = [fault for fault in faults if not fault.lacks_schema]
        self.text.mark({fault.line for fault in real})
        listed = real or faults
        lines = [
            tr("Line {line}: {message}", line=fault.line, message=fault.message[:240])
            for fault in listed[:_FAULTS_LISTED]
        ]
        if len(listed) > _FAULTS_LISTED:
            lines.append(tr("… and {n} more.", n=len(listed) - _FAULTS_LISTED))
        self._faults.tell("\n".join(lines), Tone.WARN if real else Tone.PLAIN)
