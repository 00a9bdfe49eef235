"""Fields that complete the names of hosts and contacts, from the store's indexes."""

import re
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRect, QStringListModel, Qt
from PySide6.QtGui import QKeyEvent, QTextCursor
from PySide6.QtWidgets import QCompleter, QLineEdit, QPlainTextEdit, QStyledItemDelegate, QWidget

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.i18n import tr
from console.safety.account import Account
from console.store.listing import Listing
from console.ui.desk.desk import Desk
from console.ui.widgets.fields import Picker, fit_lines
from console.ui.widgets.theme import colour
from console.workflows import user_input

_MOST_OFFERED = 12
_FIRST_CONTACTS = 50
_MOST_SETS = 500
_TAKING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab)


class _Offers(QCompleter):
    """`find` runs on another thread."""

    def __init__(
        self,
        desk: Desk,
        field: QWidget,
        find: Callable[[str], list[str]],
        take: Callable[[str], object],
    ) -> None:
        super().__init__(field)
        self._desk, self._field, self._find = desk, field, find
        self._typed = ""
        self._found = QStringListModel(self)
        self.setModel(self._found)
        self.setWidget(field)
        self.activated.connect(take)
        popup = self.popup()
        assert popup is not None
        self._list = popup
        popup.setObjectName("offers")
        popup.setStyleSheet(f"QListView {{ border: 1px solid {colour('outline').name()}; }}")
        popup.setAccessibleName(tr("Known names"))
        popup.setItemDelegate(QStyledItemDelegate(popup))

    @property
    def has_choice(self) -> bool:
        return self._list.isVisible() and self._list.currentIndex().isValid()

    def look_up(self, typed: str, below: QRect | None = None) -> None:
        self._typed = typed
        if typed:
            self._desk.start(self._offer(typed, below or QRect()), self)
        else:
            self._list.hide()

    async def _offer(self, typed: str, below: QRect) -> None:
        found = await self._desk.bridge.call(partial(self._find, typed))
        if typed != self._typed:
            return
        self._found.setStringList(found)
        is_in_use = self._field.isVisible() and self._field.window().focusWidget() is self._field
        if found and found != [typed] and is_in_use:
            self.complete(below)
        else:
            self._list.hide()


def _hosts(account: Account, typed: str) -> list[str]:
    names = account.store.hosts.starting_with(typed.lower(), _MOST_OFFERED)
    listing = Listing(typed, limit=_MOST_OFFERED)
    names += (row.name for row in account.store.lists.rows(Kind.HOST, listing, account.now()))
    return list(map(to_unicode, dict.fromkeys(names)))[:_MOST_OFFERED]


class HostLine(QLineEdit):
    def __init__(self, desk: Desk, account: Account) -> None:
        super().__init__()
        offers = _Offers(desk, self, partial(_hosts, account), self.setText)
        self.textEdited.connect(lambda text: offers.look_up(text.strip()))


class HostLines(QPlainTextEdit):
    """Name servers, one on each line. The word at the cursor is completed."""

    def __init__(self, desk: Desk, account: Account, text: str = "", height: int = 3) -> None:
        super().__init__(text)
        fit_lines(self, tr("One on each line"), height)
        self._offers = _Offers(desk, self, partial(_hosts, account), self._take)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._offers.has_choice and event.key() in _TAKING_KEYS:
            event.ignore()  # so that the list takes it
            return
        before = self.toPlainText()
        super().keyPressEvent(event)
        if self.toPlainText() != before:
            below = QRect(0, 0, self.width(), self.cursorRect().bottom() + 10)
            is_typed = len(self.toPlainText()) <= len(before) + 1
            self._offers.look_up(self._word().selectedText() if is_typed else "", below)

    def _word(self) -> QTextCursor:
        cursor = self.textCursor()
        start, place = cursor.block().position(), cursor.positionInBlock()
        for word in re.finditer(r"[^\s,;]+", cursor.block().text()):
            if word.start() < place <= word.end():
                cursor.setPosition(start + word.start())
                cursor.setPosition(start + word.end(), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _take(self, name: str) -> None:
        cursor = self._word()
        cursor.insertText(name)
        self.setTextCursor(cursor)


class ContactPicker(Picker):
    """Its list has the first few contacts. Typing finds any, by a part of its name or ID."""

    def __init__(self, desk: Desk, account: Account) -> None:
        self._account = account
        self._ids: dict[str, str] = {}  # of all that were offered, by their text
        self._desk = desk
        super().__init__({}, self._id_of)
        desk.start_reading(self._list_first(), self)
        edit = self.lineEdit()
        assert edit is not None
        edit.setCompleter(None)  # type: ignore[arg-type]  # Qt takes it as “none”
        offers = _Offers(desk, self, self._find, lambda text: self.set_value(self._ids[text], text))
        edit.textEdited.connect(lambda text: offers.look_up(text.strip()))

    def set_value(self, value: str, text: str = "") -> None:
        super().set_value(value, text)
        self.setEditText(self.itemText(self.currentIndex()))
        if value and self.itemText(self.currentIndex()) == value:
            self._desk.start_reading(self._give_name(value), self)

    async def _list_first(self) -> None:
        first = await self._desk.bridge.call(partial(self._find, "", _FIRST_CONTACTS))
        self.offer({self._ids[text]: text for text in first})

    async def _give_name(self, contact: str) -> None:
        objects = self._account.store.objects
        if known := await self._desk.bridge.call(partial(objects.row, Kind.CONTACT, contact)):
            self.offer({contact: f"{known.title} ({contact})"})

    def _find(self, typed: str, limit: int = _MOST_OFFERED) -> list[str]:
        account = self._account
        rows = account.store.lists.rows(Kind.CONTACT, Listing(typed, limit=limit), account.now())
        found = {f"{row.title} ({row.name})": row.name for row in rows}
        self._ids.update(found)
        return list(found)

    def _id_of(self, text: str) -> str:
        return self._ids.get(text) or user_input.name_reader(
            self._account.features.registry, Kind.CONTACT
        )(text)


def set_picker(desk: Desk, account: Account, kind: Kind) -> Picker:
    """It lists ours. Another registrar's set can be typed."""
    picker = Picker({}, lambda typed: typed and user_input.set_id(typed))
    read = partial(account.store.lists.rows, kind, Listing(limit=_MOST_SETS), account.now())

    async def fill() -> None:
        picker.offer({row.name: row.name for row in await desk.bridge.call(read)})

    desk.start_reading(fill(), picker)
    return picker
