"""Someone at the real window, who finds things by the words on the screen."""

import re
import traceback

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QCheckBox,
    QComboBox,
    QDialog,
    QFileDialog,
    QLabel,
    QLineEdit,
    QListWidget,
    QPlainTextEdit,
    QTabBar,
    QTableView,
    QWidget,
)

from console.ui.desk.desk import Desk
from console.ui.profiles.opening import begin
from console.ui.shell.window import Window

LEFT = Qt.MouseButton.LeftButton
DIRECT = Qt.FindChildOption.FindDirectChildrenOnly
PATIENCE_MS = 20_000
DEEPEST_NESTING = 8


def _words(text):
    return text.replace("&&", "\0").replace("&", "").replace("\0", "&").strip().rstrip("…")


class User:
    def __init__(self, qtbot, home, *, practice=False):
        self.qtbot = qtbot
        self.waits = True  # for background work, after each click and key
        self.desk = Desk(home)
        self.window = Window(self.desk)
        self.window.show()
        if team := self.desk.workspace.team:
            self._let_the_test_wait(team.database)
        self.desk.start(begin(self.desk, None, practice=practice))
        self.settle()

    def _let_the_test_wait(self, database):
        """The window must not wait for the store, but a test on its thread may."""

        def answer(query, fetch):
            callers = (frame.f_code.co_filename for frame, _ in traceback.walk_stack(None))
            is_windows = any(re.search("console/(ui|extensions)/", name) for name in callers)
            return self.desk.glances.answer(query, fetch) if is_windows else fetch()

        database.answer_this_thread_by(answer)

    @property
    def account(self):
        return self.desk.account

    @property
    def dialog(self):
        shown = [dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible()]
        return shown[-1] if shown else None

    @property
    def front(self):
        return self.dialog or self.window

    def settle(self):
        """Until nothing is at work in the background, and the window shows the result."""
        while self.waits:
            self.until(self._is_idle)
            QApplication.processEvents()
            if self._is_idle():
                break
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        for _ in range(DEEPEST_NESTING):  # a new size is passed up one layout at a time
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)

    def _is_idle(self):
        timers = self.dialog.findChildren(QTimer, options=DIRECT) if self.dialog else []
        for timer in timers:  # a pause in typing, which a test need not sit out
            if timer.isActive() and timer.isSingleShot() and timer.interval():
                timer.start(0)
        return not self.desk.bridge.outstanding and not any(
            t.isActive() for t in (self.desk.gathering, *timers)
        )

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def visible(self, kind):
        front = self.front
        return [
            item for item in front.findChildren(kind) if item.isVisible() and item.window() is front
        ]

    def field(self, name):
        found = [item for item in self.visible(QWidget) if item.accessibleName() == name]
        inputs = [item for item in found if not isinstance(item, QAbstractButton)]
        assert found, f"no field “{name}” in:\n{self.text()}"
        return (inputs or found)[-1]

    def button(self, text):
        found = [
            item
            for item in self.visible(QAbstractButton)
            if text in (_words(item.text()), item.accessibleName())
        ]
        assert found, f"no button “{text}” in:\n{self.text()}"
        return found[-1]

    def click(self, text):
        target = self.button(text)
        assert target.isEnabled(), f"“{text}” is disabled in:\n{self.text()}"
        point = target.rect().center()
        if isinstance(target, QCheckBox):
            point.setX(8)
        QTest.mouseClick(target, LEFT, pos=point)
        self.settle()

    def fill(self, fields):
        for name, text in fields.items():
            field = self.field(name)
            assert field.isEnabled(), f"“{name}” is disabled"
            field.setFocus()
            QTest.keySequence(field, QKeySequence.StandardKey.SelectAll)
            QTest.keyClick(field, Qt.Key.Key_Delete)
            self._type(field, str(text))
            if isinstance(field, QComboBox) and field.completer():
                field.completer().popup().hide()
        self.settle()

    def paste(self, name, text):
        field = self.field(name)
        QApplication.clipboard().setText(text)
        field.setFocus()
        QTest.keySequence(field, QKeySequence.StandardKey.SelectAll)
        QTest.keySequence(field, QKeySequence.StandardKey.Paste)
        self.settle()

    def _type(self, field, text):
        for letter in text:
            if letter == "\n":
                QTest.keyClick(field, Qt.Key.Key_Return)
            else:
                event = QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, letter)
                QApplication.sendEvent(field, event)

    def choose(self, name, text):
        box = self.field(name)
        wanted = box.findText(text, Qt.MatchFlag.MatchStartsWith)
        assert wanted >= 0, f"no “{text}” in “{name}”"
        while (position := box.currentIndex()) != wanted:
            QTest.keyClick(box, Qt.Key.Key_Down if position < wanted else Qt.Key.Key_Up)
            assert box.currentIndex() != position
        self.settle()

    def press(self, keys):
        front = self.front
        front.activateWindow()
        self.until(front.isActiveWindow)
        QTest.keySequence(front.focusWidget() or front, QKeySequence(keys))
        self.settle()

    def tab(self, text):
        for bar in self.visible(QTabBar):
            for index in range(bar.count()):
                if bar.isTabVisible(index) and bar.tabText(index).startswith(text):
                    return QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())
        raise AssertionError(f"no tab “{text}”")

    def tabs(self):
        bars = self.visible(QTabBar)
        return [bar.tabText(n) for bar in bars for n in range(bar.count()) if bar.isTabVisible(n)]

    def error_at(self, name):
        """What stands in red directly under the field."""
        field = self.field(name)
        corner = field.mapToGlobal(field.rect().bottomRight())
        for note in self.visible(QLabel):
            offset = note.mapToGlobal(QPoint()) - corner
            is_under = 0 <= offset.y() < 16 and -note.width() <= offset.x() < 0
            if is_under and note.property("ink") == "bad":
                return note.text()
        return ""

    def action(self, title, text):
        (menu,) = (
            item.menu() for item in self.window.menuBar().actions() if _words(item.text()) == title
        )
        menu.aboutToShow.emit()
        return menu, self._item(menu, text)

    def _item(self, menu, text):
        items = (item for item in menu.actions() if item.isVisible())
        return next((item for item in items if _words(item.text()).split("\t")[0] == text), None)

    def menu(self, title, *path):
        self.pick_from(self.action(title, path[0])[0], *path)

    def pick_from(self, menu, *path):
        assert self.dialog is None or menu.window() is not self.window, self.text()
        opened = []
        for text in path:
            menu.popup(self.window.pos())
            opened.append(menu)
            item = self._item(menu, text)
            assert item and item.isEnabled(), f"“{text}” is not on offer"
            if item.menu():
                menu = item.menu()
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(item).center())
        for shown in opened:
            shown.close()
        self.settle()

    def go(self, title):
        assert self.dialog is None, self.text()
        self._click_item(self.field("Panes"), title)

    def offers(self):
        offers = self.field("Offers")
        return [offers.item(index).text() for index in range(offers.count())]

    def take_offer(self, text):
        self._click_item(self.field("Offers"), text)

    def _click_item(self, items: QListWidget, text):
        (item, *_) = items.findItems(text, Qt.MatchFlag.MatchEndsWith)
        assert not item.isHidden()
        QTest.mouseClick(items.viewport(), LEFT, pos=items.visualItemRect(item).center())
        self.settle()

    def _lowest_table(self):
        return sorted(self.visible(QTableView), key=lambda table: table.mapToGlobal(QPoint()).y())[
            -1:
        ]

    def rows(self):
        role = Qt.ItemDataRole.AccessibleTextRole
        return [
            " | ".join(model.index(row, place).data(role) for place in range(model.columnCount()))
            for model in (table.model() for table in self._lowest_table())
            for row in range(model.rowCount())
        ]

    def names(self):
        return [row.split(" | ")[0] for row in self.rows()]

    def select(self, text, modifier=Qt.KeyboardModifier.NoModifier):
        found = [index for index, name in enumerate(self.names()) if name == text]
        found += [index for index, row in enumerate(self.rows()) if text in row]
        assert found, f"no row “{text}” in {self.rows()}"
        (table,) = self._lowest_table()
        index = table.model().index(found[0], 0)
        table.scrollTo(index)
        QTest.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(index).center())
        self.settle()

    def sort_by(self, title):
        (table,) = self.visible(QTableView)
        header = table.horizontalHeader()
        position = [column.title for column in table.rows.columns].index(title)
        QTest.mouseClick(
            header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(position) + 20, 10)
        )
        self.settle()

    def pick_file(self, path):
        self.until(lambda: isinstance(self.dialog, QFileDialog))
        name = self.dialog.findChild(QLineEdit, "fileNameEdit")
        name.setText(str(path))
        QTest.keyClick(name, Qt.Key.Key_Return)
        self.settle()

    def open(self, name, pane="Domains"):
        self.go(pane)
        self.select(name)

    def value(self, name):
        field = self.field(name)
        if isinstance(field, QPlainTextEdit):
            return field.toPlainText()
        return field.currentText() if isinstance(field, QComboBox) else field.text()

    def status(self):
        (found,) = (
            item for item in self.window.findChildren(QLabel) if item.accessibleName() == "Status"
        )
        return found.text()

    def text(self):
        """All that the front window says."""
        buttons = (
            item.accessibleName() or _words(item.text()) for item in self.visible(QAbstractButton)
        )
        return "\n".join((*(item.text() for item in self.visible(QLabel)), *buttons))

    def sees(self, *texts):
        try:
            self.until(lambda: all(text in self.text() for text in texts))
        except self.qtbot.TimeoutError:
            raise AssertionError(f"{texts} not all in:\n{self.text()}") from None

    def unnamed_controls(self):
        kinds = (QLineEdit, QPlainTextEdit, QComboBox, QAbstractSpinBox, QTableView, QListWidget)
        inner = (QComboBox, QAbstractSpinBox, QLineEdit, QTabBar)
        return [
            item
            for item in self.visible(QWidget)
            if not item.accessibleName()
            and not isinstance(item.parent(), inner)
            and (isinstance(item, kinds) or (isinstance(item, QAbstractButton) and not item.text()))
        ]

    def quit(self):
        if self.window is None:
            return
        self.window.close_with_dialogs()
        self.until(lambda: not self.window.isVisible())
        self.window.deleteLater()
        self.desk.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        self.window = None
