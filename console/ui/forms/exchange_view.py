"""A request and its reply, side by side."""

import contextlib
from typing import Any

from PySide6.QtWidgets import QCheckBox, QSplitter, QStackedWidget, QWidget

from console.epp.document import pretty
from console.epp.masking import Masked
from console.epp.reply import read_reply
from console.epp.validation import Fault
from console.errors import ConsoleError
from console.i18n import tr
from console.records import dataclass
from console.ui.desk.desk import Desk
from console.ui.widgets.basics import column, holding, label, row
from console.ui.widgets.tree_view import TreeView
from console.ui.widgets.xml_view import XmlView
from console.wording.replies import explain
from console.workflows.xml.files import faults_in


@dataclass(frozen=True)
class _Frame:
    text: str
    faults: list[Fault]


class ExchangeView(QSplitter):
    def __init__(self, desk: Desk, *, with_request: bool = True) -> None:
        super().__init__()
        self._desk = desk
        self._frames = ("", "")
        self._request, self._reply = XmlView(tr("Request")), XmlView(tr("Reply"))
        self._tree = TreeView(tr("Reply as a tree"))
        self._as_sent, self._as_tree = QCheckBox(tr("Exactly as sent")), QCheckBox(tr("As a tree"))
        self._reply_forms = QStackedWidget()
        self._reply_forms.addWidget(self._reply)
        self._reply_forms.addWidget(self._tree)
        self._as_sent.toggled.connect(self._redraw)
        self._as_tree.toggled.connect(self._redraw)
        self.setProperty("role", "gap")
        self.setHandleWidth(10)
        self.setChildrenCollapsible(False)
        self.addWidget(_titled(tr("Request"), self._request))
        self.addWidget(_titled(tr("Reply"), self._reply_forms, self._as_sent, self._as_tree))
        self.setSizes([10_000, 10_000])
        if not with_request and (request_side := self.widget(0)):
            request_side.hide()

    def show_frames(self, request: str, reply: str) -> None:
        if (request, reply) != self._frames:
            self._frames = (request, reply)
            self._redraw()

    def _redraw(self) -> None:
        self._desk.start(self._draw(), self)

    def _choice(self) -> tuple[tuple[str, str], bool, bool]:
        return self._frames, self._as_sent.isChecked(), self._as_tree.isChecked()

    async def _draw(self) -> None:
        frames, as_sent, as_tree = choice = self._choice()
        extra = self._desk.current.profile.schema_files if self._desk.current else ()
        request, reply, tree = await self._desk.bridge.call(
            lambda: (
                _prepare(frames[0], as_sent, extra),
                _prepare(frames[1], as_sent, extra),
                _explain(frames[1]) if as_tree else {},
            )
        )
        if choice == self._choice():
            self._request.show_xml(request.text, request.faults)
            self._reply.show_xml(reply.text, reply.faults)
            self._tree.show_data(tree)
            self._reply_forms.setCurrentIndex(int(as_tree))


def _titled(title: str, body: QWidget, *options: QWidget) -> QWidget:
    heading = label(title, "heading")
    heading.setMinimumHeight(22)
    return holding(column(row(heading, None, *options, spacing=14), body, spacing=4))


def _prepare(text: str, as_sent: bool, extra: tuple[str, ...]) -> _Frame:
    shown = text if as_sent else pretty(text)
    return _Frame(shown, faults_in(shown, extra))


def _explain(text: str) -> dict[str, Any]:
    with contextlib.suppress(ConsoleError):
        return explain(read_reply(Masked(text, ())))
    return {}
