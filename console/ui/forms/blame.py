"""Finding the field that an error is about, and putting the error under it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, is_dataclass

from PySide6.QtWidgets import QLabel, QScrollArea, QTabWidget, QWidget
from shiboken6 import isValid

from console.errors import ConsoleError
from console.ui.forms.dialog import Fields
from console.ui.widgets.basics import label, restyle
from console.wording.culprits import mentioned_values, named_elements


def texts_in(value: object) -> set[str]:
    """Each text in what was typed or made of it, as a registry might quote it."""
    if is_dataclass(value) and not isinstance(value, type):
        value = astuple(value)
    if isinstance(value, tuple | list | dict):
        return {text for part in value for text in texts_in(part)}
    lines = value.casefold().splitlines() if isinstance(value, str) else ()
    return {" ".join(line.split()) for line in lines} - {""}


def field_named_by(
    error: ConsoleError, held: Mapping[QWidget, set[str]], by_namespace: Mapping[str, QWidget]
) -> QWidget | None:
    """`held` has each field's texts. An error that fits several fields is about none."""

    def holding(value: str) -> list[QWidget]:
        return [field for field in held if value.casefold() in held[field]]

    for clue in named_elements(error):
        titled = [
            field for title in clue.titles for field in held if field.accessibleName() == title
        ]
        same = holding(clue.value)
        both = [field for field in titled if field in same]
        if clue.namespace in by_namespace and len(same) != 1:
            return by_namespace[clue.namespace]
        if found := both or (same if clue.titles and titled else []) or titled or same:
            return found[0]
    mentioned = {found[0] for value in mentioned_values(error) if (found := holding(value))}
    return mentioned.pop() if len(mentioned) == 1 else None


def is_on_offer(field: QWidget) -> bool:
    """Whether it is shown, or would be on its tab."""
    for widget, tabs in _way_up(field):
        if not tabs.isTabVisible(tabs.indexOf(widget)) if tabs else widget.isHidden():
            return False
    return True


def is_behind_a_tab(field: QWidget) -> bool:
    return any(tabs and tabs.currentWidget() is not page for page, tabs in _way_up(field))


def bring_forward(field: QWidget) -> None:
    for page, tabs in _way_up(field):
        if tabs:
            tabs.setCurrentWidget(page)
    field.setFocus()
    scroll_to(field)


def scroll_to(field: QWidget) -> None:
    for holder, _ in _way_up(field):
        if isinstance(holder, QScrollArea):
            holder.ensureWidgetVisible(field, 0, 90)  # with the note under it


def _way_up(field: QWidget) -> Iterator[tuple[QWidget, QTabWidget | None]]:
    """The field and what holds it, each with the tabs of which it is a page."""
    widget: QWidget | None = field
    while widget and not widget.isWindow():
        parent = widget.parentWidget()
        above = parent.parentWidget() if parent else None
        is_page = isinstance(above, QTabWidget) and above.indexOf(widget) >= 0
        yield widget, above if is_page and isinstance(above, QTabWidget) else None
        widget = parent


class FieldNotes:
    """The errors that stand in a form, each in a row of its own under its field."""

    def __init__(self, form: QWidget) -> None:
        self._form = form
        self._notes: dict[QWidget, tuple[Fields, QLabel]] = {}

    def has_place_for(self, field: QWidget | None) -> bool:
        return bool(field and isValid(field) and is_on_offer(field) and self._row_of(field))

    def show(self, errors: Sequence[tuple[QWidget, str]]) -> None:
        for field in self._notes.keys() - dict(errors).keys():
            fields, note = self._notes.pop(field)
            if isValid(note):  # a part may have taken its rows away
                fields.removeRow(note)
            if isValid(field):
                _mark(field, "")
        for field in dict(errors):
            if field not in self._notes and (place := self._row_of(field)):
                fields, row = place
                note = label(wrap=True)
                note.setProperty("ink", "bad")
                # With no caption, Qt gives the row the height of a very narrow note.
                fields.insertRow(row + 1, label(), note)
                note.show()
                self._notes[field] = fields, note
            text = "\n".join(dict.fromkeys(text for other, text in errors if other is field))
            self._notes[field][1].setText(text)
            _mark(field, text)

    def _row_of(self, field: QWidget) -> tuple[Fields, int] | None:
        rows = (
            (fields, row)
            for holder, _ in _way_up(field)
            for fields in self._form.findChildren(Fields)
            if (row := fields.row_of(holder)) is not None
        )
        return next(rows, None)


def _mark(field: QWidget, text: str) -> None:
    restyle(field, "invalid", bool(text))
    field.setAccessibleDescription(text)
