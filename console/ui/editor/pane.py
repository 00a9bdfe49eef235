"""The XML editor: frames of one's own, under the same rules as any other."""

import time
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import QCheckBox, QMenu, QPushButton, QSplitter

from console.epp.request import own_request
from console.epp.response import Response
from console.i18n import tr
from console.session.exchange import Answer
from console.session.state import State
from console.ui.desk.desk import Desk
from console.ui.forms.confirm import confirm_commands
from console.ui.forms.dialog import choose_files
from console.ui.forms.exchange_view import ExchangeView
from console.ui.forms.plan_form import tell_surprises
from console.ui.panes.pane import Pane
from console.ui.widgets.basics import button, column, holding, label, row
from console.ui.widgets.places import Place
from console.ui.widgets.theme import Tone
from console.ui.widgets.xml_view import XmlView
from console.wording.commands import describe_intent
from console.workflows.plans.performing import catch_up
from console.workflows.xml import frames
from console.workflows.xml.files import faults_in, open_frame, save_frame
from console.workflows.xml.templates import templates

_VALIDATE_AFTER_MS = 200
_PATTERNS = tr("XML files (*.xml)")


class EditorPane(Pane):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, "editor", tr("XML editor"))
        self._sending = False
        self._frame = XmlView(tr("Frame"), editable=True)
        self._frame.text.setPlaceholderText(tr("Write a frame, pick a template or open a file."))
        self._reply = ExchangeView(desk, with_request=False)
        self._fresh_trid = QCheckBox(tr("Fresh clTRID"))
        self._fresh_trid.setChecked(True)
        self._send = button(tr("Send"), lambda: desk.start(self._send_frame()), "primary")
        QShortcut(QKeySequence("Ctrl+Return"), self, self._send.click)
        picker = QPushButton(tr("Template"))
        picker.setProperty("role", "menu")
        self._templates = QMenu(picker)
        self._templates.aboutToShow.connect(self._list_templates)
        picker.setMenu(self._templates)
        heading = label(tr("Frame"), "heading")
        heading.setMinimumHeight(22)
        halves = QSplitter()
        halves.setProperty("role", "gap")
        halves.setHandleWidth(10)
        halves.addWidget(
            holding(column(row(heading, None, self._fresh_trid), self._frame, spacing=4))
        )
        halves.addWidget(self._reply)
        halves.setSizes([10_000, 10_000])
        tools = row(
            *(label(self.title, "title"), None, picker),
            button(tr("Open…"), lambda: desk.start(self._open())),
            button(tr("Save…"), lambda: desk.start(self._save())),
            self._send,
        )
        layout = column(tools, halves, margins=(16, 14, 16, 12))
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._pause = QTimer(self, singleShot=True, interval=_VALIDATE_AFTER_MS)
        self._pause.timeout.connect(lambda: desk.start(self._validate(), self))
        self._frame.text.document().contentsChange.connect(self._edited)

    def present(self, loaded: None) -> None:
        self._offer_sending()

    def go(self, place: Place) -> None:
        if isinstance(place.key, str):
            self._replace_text(place.key)
        self._frame.text.setFocus()

    def forget(self) -> None:
        super().forget()
        self._reply.show_frames("", "")

    def _text(self) -> str:
        # Not toPlainText(): that turns a no-break space into a plain one.
        return self._frame.text.document().toRawText().replace("\u2029", "\n")

    def _edited(self) -> None:
        self._pause.start()
        self._offer_sending()

    def _offer_sending(self) -> None:
        online = self.desk.current is not None and self.desk.current.state is not State.OFFLINE
        has_text = not self._frame.text.document().isEmpty()
        self._send.setEnabled(online and has_text and not self._sending)

    def _replace_text(self, text: str) -> None:
        """In a way that Ctrl+Z undoes."""
        cursor = self._frame.text.textCursor()
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.insertText(text)
        self._frame.text.moveCursor(QTextCursor.MoveOperation.Start)
        self._frame.text.setFocus()

    def _list_templates(self) -> None:
        for old in self._templates.findChildren(QMenu):
            old.deleteLater()
        self._templates.clear()
        features = self.desk.account.features
        groups: dict[str, QMenu] = {}
        for name, text in templates(features.dialect, features.services, features.registry).items():
            group = name.partition(":")[0] if ":" in name else tr("session")
            if group not in groups:
                groups[group] = self._templates.addMenu(group.capitalize())
            groups[group].addAction(name, partial(self._replace_text, text))

    async def _validate(self) -> None:
        if self.desk.current is None:
            return
        text, extra = self._text(), self.desk.current.profile.schema_files
        faults = await self.desk.bridge.call(lambda: faults_in(text, extra))
        if text == self._text():
            self._frame.show_faults(faults)

    async def _open(self) -> None:
        for path in await choose_files(self, tr("Open a frame"), _PATTERNS):
            self._replace_text(await self.desk.bridge.call(partial(open_frame, path)))

    async def _save(self) -> None:
        for path in await choose_files(self, tr("Save the frame"), _PATTERNS, saving="frame.xml"):
            masked = await self.desk.bridge.call(partial(save_frame, path, self._text()))
            template = tr("Saved {file}, with its secrets masked") if masked else tr("Saved {file}")
            self.desk.say(template.format(file=path.name))

    async def _send_frame(self) -> None:
        account = self.desk.account
        request = own_request(
            self._text(),
            self.desk.account.features.registry,
            fresh_trid=self._fresh_trid.isChecked(),
        )
        what, ordered = describe_intent(request.intent), time.time()
        self._sending = True
        self._offer_sending()
        try:
            if request.intent.changes:
                account.check_writable()
            if not await confirm_commands(self.desk, account, what, [request.intent]):
                return
            self._reply.show_frames("", "")
            sent = await self.desk.work(frames.send_frame(account, request, ordered))
            surprises: list[str] = []
            if request.intent.changes and sent.succeeded:
                _, surprises = await self.desk.work(catch_up(account, sent))
        finally:
            self._sending = False
            self._offer_sending()
        self._show_answer(what, sent.answer)
        if surprises:
            await tell_surprises(self.desk, what, surprises)

    def _show_answer(self, what: str, answer: Answer | None) -> None:
        if answer is None:
            told = tr("{what}: no clear answer came, but the registry confirms it", what=what)
            self.desk.say(told)
            return
        self._reply.show_frames("", answer.frame.text)
        if isinstance(reply := answer.reply, Response):
            tone = Tone.GOOD if reply.succeeded else Tone.BAD
            self.desk.say(f"{what}: {reply.code} {reply.explanation()}", tone)
