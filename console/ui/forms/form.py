"""Forms that check as you type, and that stay open, as typed, when the registry refuses."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QDateEdit,
    QDoubleSpinBox,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QWidget,
)

from console.errors import ConsoleError, InputError
from console.i18n import tr
from console.ui.desk.coroutines import Task
from console.ui.desk.desk import Desk, as_console_error
from console.ui.forms.dialog import Dialog
from console.ui.forms.frames import show_entry
from console.ui.widgets.basics import button, label, restyle
from console.workflows.plans.plan import NothingToChange

T = TypeVar("T")
_CHANGE_SIGNALS = {
    QLineEdit: "textChanged",
    QPlainTextEdit: "textChanged",
    QComboBox: "currentTextChanged",
    QSpinBox: "valueChanged",
    QDoubleSpinBox: "valueChanged",
    QDateEdit: "dateChanged",
    QCheckBox: "toggled",
}


class Unfinished(InputError):
    """Not a mistake: the user has yet to get there."""


class Form(Dialog):
    waiting_text = tr("Waiting for the registry…")
    _busy = False  # Qt sends events before __init__ has run

    def __init__(self, desk: Desk, title: str, accept: str, **options: Any) -> None:
        super().__init__(desk.front(), title, accept, **options)
        self.desk = desk
        self.is_valid = False
        self._has_objection = False
        self._entry_id: int | None = None
        self._culprit: QWidget | None = None
        self._hint = label(role="muted", wrap=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignBottom)
        self._frames = button(tr("Show frames"), lambda: show_entry(desk, self._entry_id))
        self.add_side_button(self._frames)
        self._frames.hide()

    def check(self) -> None:
        """Read every field; raise InputError at the first that will not do."""

    async def carry_out(self) -> bool:
        """Do the work. Returns whether the form may close."""
        return True

    async def fill_in(self) -> bool:
        self.body.addStretch(1)
        self.add(self._hint)
        self._hint.setMinimumHeight(self.fontMetrics().lineSpacing())
        for kind, signal in _CHANGE_SIGNALS.items():
            inputs: Iterable[QWidget] = self.findChildren(kind)
            for widget in inputs:
                getattr(widget, signal).connect(self._edited)
        self.recheck()
        return await self.ask()

    def read(self, field: QWidget, parse: Callable[[str], T], missing: str = "") -> T:
        """A field's value. With `missing`, it must not be empty."""
        text = _text_of(field)
        if missing and not text.strip():
            raise Unfinished(missing)
        try:
            return parse(text)
        except InputError:
            self._culprit = field
            raise

    def recheck(self) -> None:
        if self._busy:
            return
        marked, self._culprit = self._culprit, None
        hint, is_mistake = "", False
        try:
            self.check()
        except InputError as error:
            hint, is_mistake = str(error), not isinstance(error, Unfinished | NothingToChange)
        for field in filter(None, (marked, self._culprit)):
            restyle(field, "invalid", field is self._culprit)
        self.is_valid = not hint
        self._hint.setText(hint)
        restyle(self._hint, "ink", "bad" if is_mistake else "")
        self.accept_button.setEnabled(self.is_valid)
        self.grow_to_fit()

    def submit(self) -> None:
        async def finish() -> None:
            if await self.carry_out():
                self.accept()

        if self.is_valid:
            self.attempt(finish())

    def attempt(self, task: Task) -> None:
        """Run it with the form frozen, and show here what goes wrong."""
        if self._busy:
            task.close()
        else:
            self.desk.start(self._attempt(task), self)

    def reject(self) -> None:
        if not self._busy:
            super().reject()

    def show_error(self, error: ConsoleError | None) -> None:
        self._entry_id = error.entry_id if error else None
        self._has_objection = isinstance(error, InputError) and not error.entry_id
        self._frames.setVisible(bool(self._entry_id))
        super().show_error(error)

    def event(self, event: QEvent) -> bool:
        # While a confirmation is in front, it is the user who is waited for.
        if event.type() == QEvent.Type.WindowBlocked and self._busy:
            self._hint.clear()
        elif event.type() == QEvent.Type.WindowUnblocked and self._busy:
            self._hint.setText(self.waiting_text)
        return super().event(event)

    def _edited(self) -> None:
        """Our own objection may be met now. What the registry said stays, to be read."""
        if self._has_objection and not self._busy:
            self.show_error(None)
        self.recheck()

    async def _attempt(self, task: Task) -> None:
        focused = QApplication.focusWidget()
        children = self.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
        frozen = [child for child in children if child.isEnabled() and not child.isWindow()]
        frozen.remove(self._hint)
        self._busy = True
        self.show_error(None)
        self._hint.setText(self.waiting_text)
        for child in frozen:
            child.setEnabled(False)
        failure = None
        try:
            await task
        except Exception as error:
            failure = as_console_error(error, self.desk.workspace.home)
        self._busy = False
        for child in frozen:
            child.setEnabled(True)
        if self.isVisible():
            self.show_error(failure)
            self.recheck()
            if focused and self.isAncestorOf(focused):
                focused.setFocus()


def _text_of(field: QWidget) -> str:
    if isinstance(field, QPlainTextEdit):
        return field.toPlainText()
    if isinstance(field, QComboBox):
        return field.currentText()
    return field.text() if isinstance(field, QLineEdit) else ""
