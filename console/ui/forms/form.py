"""Forms that check as you type, and that stay open, as typed, when the registry refuses."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QDateEdit,
    QDoubleSpinBox,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QTabWidget,
    QWidget,
)

from console.errors import ConsoleError, InputError
from console.i18n import tr
from console.ui.desk.coroutines import Task
from console.ui.desk.desk import Desk, as_console_error
from console.ui.desk.glances import NotYet
from console.ui.forms import blame
from console.ui.forms.dialog import Dialog
from console.ui.forms.frames import show_entry
from console.ui.widgets.basics import Link, button, label, restyle, row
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
        self._failure: ConsoleError | None = None  # of the last attempt
        self._failed_at: QWidget | None = None
        self._objection: InputError | None = None  # to the form as it stands
        self._objected_at: QWidget | None = None
        self._blamed: tuple[InputError, QWidget] | None = None
        self._values: dict[QWidget, object] = {}  # as last read
        self._notes = blame.FieldNotes(self)
        self._hint = label(role="muted", wrap=True)
        self._lead_there = Link(tr("Show the field"), lambda: self._go_to(self._objected_at))
        foot = row(self._hint, self._lead_there)
        foot.setStretch(0, 1)
        self.foot.addLayout(foot)
        self._lead_there.hide()
        self._frames = button(tr("Show frames"), self._show_frames)
        self.add_side_button(self._frames)
        self._frames.hide()

    def check(self) -> None:
        """Read every field; raise InputError at the first that will not do."""

    async def carry_out(self) -> bool:
        """Do the work. Returns whether the form may close."""
        return True

    async def fill_in(self) -> bool:
        self.body.addStretch(1)
        self._hint.setMinimumHeight(self.fontMetrics().lineSpacing())
        for kind, signal in _CHANGE_SIGNALS.items():
            inputs: Iterable[QWidget] = self.findChildren(kind)
            for widget in inputs:
                getattr(widget, signal).connect(self._edited)
        for tabs in self.findChildren(QTabWidget):
            tabs.currentChanged.connect(self._place_errors)
        self.recheck()
        return await self.ask()

    def read(self, field: QWidget, parse: Callable[[str], T], missing: str = "") -> T:
        """A field's value. With `missing`, it must not be empty."""
        text = text_of(field)
        with self.blaming(field):
            if missing and not text.strip():
                raise Unfinished(missing)
            self._values[field] = value = parse(text)
        return value

    @contextmanager
    def blaming(self, field: QWidget) -> Iterator[None]:
        """An objection that is raised in here is about `field`."""
        try:
            yield
        except InputError as error:
            if not self._blamed or self._blamed[0] is not error:
                self._blamed = error, field
            raise

    def fields_by_namespace(self) -> dict[str, QWidget]:
        """Where a refusal stands that names an element of an extension."""
        return {}

    def recheck(self) -> None:
        if self._busy:
            return
        self._objection = None
        try:
            with self.desk.glances.by(self, self.recheck):
                self.check()
        except NotYet:
            self._objection = Unfinished(tr("Asking the team's database…"))
        except InputError as error:
            self._objection = error
        self._objected_at = self._field_of(self._objection)
        self.is_valid = self._objection is None
        self.accept_button.setEnabled(self.is_valid)
        self._place_errors()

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
        self._failure, self._failed_at = error, self._field_of(error)
        self._frames.setVisible(bool(error and error.entry_id))
        self._place_errors()

    def event(self, event: QEvent) -> bool:
        # While a confirmation is in front, it is the user who is waited for.
        if event.type() == QEvent.Type.WindowBlocked and self._busy:
            self._hint.clear()
        elif event.type() == QEvent.Type.WindowUnblocked and self._busy:
            self._hint.setText(self.waiting_text)
        return super().event(event)

    def _edited(self) -> None:
        """Our own objection may be met now. What the registry said stays, to be read."""
        failure = self._failure
        if isinstance(failure, InputError) and not failure.entry_id and not self._busy:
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
            self._go_to(self._failed_at if failure else self._objected_at)

    def _go_to(self, field: QWidget | None) -> None:
        if field and self._notes.has_place_for(field):
            blame.bring_forward(field)
            QTimer.singleShot(0, field, partial(blame.scroll_to, field))  # once it is laid out

    def _show_frames(self) -> None:
        show_entry(self.desk, self._failure.entry_id if self._failure else None)

    def _field_of(self, error: ConsoleError | None) -> QWidget | None:
        if self._blamed and self._blamed[0] is error:
            return self._blamed[1]
        if error is None or isinstance(error, Unfinished | NothingToChange):
            return None
        held = {
            field: blame.texts_in((text_of(field), self._values.get(field)))
            for field in self.findChildren(QWidget)
            if isinstance(field, tuple(_CHANGE_SIGNALS))
            and field.accessibleName()
            and field.isEnabled()
            and field.window() is self
            and blame.is_on_offer(field)
        }
        return blame.field_named_by(error, held, self.fields_by_namespace())

    def _place_errors(self) -> None:
        """Each under its field. The foot has what has none, and points to what a tab hides."""
        failure, objection = self._failure, self._objection
        is_mistake = not isinstance(objection, Unfinished | NothingToChange | None)
        notes, hint, is_hidden = [], str(objection or ""), False
        if failure and self._failed_at and self._notes.has_place_for(self._failed_at):
            notes.append((self._failed_at, str(failure)))
            failure = None
        if self._objected_at and self._notes.has_place_for(self._objected_at):
            is_hidden = blame.is_behind_a_tab(self._objected_at)
            if is_mistake:
                notes.append((self._objected_at, hint))
                hint = hint if is_hidden else ""
        self._notes.show(notes)
        self._hint.setText(hint)
        restyle(self._hint, "ink", "bad" if is_mistake else "")
        self._lead_there.setVisible(is_hidden)
        super().show_error(failure)


def text_of(field: QWidget) -> str:
    if isinstance(field, QPlainTextEdit):
        return field.toPlainText()
    if isinstance(field, QComboBox):
        return field.currentText()
    return field.text() if isinstance(field, QLineEdit) else ""
