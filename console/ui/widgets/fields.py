"""Inputs that several forms share."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QLocale, QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QStyledItemDelegate,
    QWidget,
)

from console.epp.values import Period
from console.errors import InputError
from console.i18n import tr, tr_count
from console.ui.widgets.basics import named, row
from console.ui.widgets.icons import icon


def line(text: str = "", placeholder: str = "") -> QLineEdit:
    widget = QLineEdit(text)
    widget.setPlaceholderText(placeholder)
    return widget


def secret_line(text: str = "", placeholder: str = "") -> QLineEdit:
    widget = line(text, placeholder)
    widget.setEchoMode(QLineEdit.EchoMode.Password)
    reveal = widget.addAction(icon("eye"), QLineEdit.ActionPosition.TrailingPosition)
    reveal.setText(tr("Show"))
    reveal.setShortcut("Ctrl+Shift+H")
    reveal.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    reveal.setCheckable(True)
    reveal.toggled.connect(
        lambda shown: widget.setEchoMode(
            QLineEdit.EchoMode.Normal if shown else QLineEdit.EchoMode.Password
        )
    )
    return widget


def lines(text: str = "", placeholder: str = "", height: int = 3) -> QPlainTextEdit:
    return fit_lines(QPlainTextEdit(text), placeholder, height)


def fit_lines(widget: QPlainTextEdit, placeholder: str, height: int) -> QPlainTextEdit:
    widget.setPlaceholderText(placeholder)
    widget.setTabChangesFocus(True)
    widget.setFixedHeight(widget.fontMetrics().lineSpacing() * height + 18)
    return widget


def choice(options: Mapping[Any, str], current: object = None) -> QComboBox:
    widget = QComboBox()
    widget.setItemDelegate(QStyledItemDelegate(widget))  # the default ignores the style sheet
    for value, text in options.items():
        widget.addItem(text, value)
    widget.setCurrentIndex(max(widget.findData(current), 0))
    return widget


class Picker(QComboBox):
    """Pick from a list by typing any part of an entry, or type a value that is not listed."""

    def __init__(self, options: Mapping[str, str], parse: Callable[[str], str]) -> None:
        super().__init__()
        self._parse = parse
        self.setEditable(True)
        self.setItemDelegate(QStyledItemDelegate(self))
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(12)
        self.addItem("", "")
        for value, text in options.items():
            self.addItem(text, value)
        if completer := self.completer():
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)

    def offer(self, options: Mapping[str, str]) -> None:
        """More entries, or better words for those that it has. What is being typed stays."""
        typed, edit = self.currentText(), self.lineEdit()
        assert edit is not None
        is_picked, cursor = typed == self.itemText(self.currentIndex()), edit.cursorPosition()
        with QSignalBlocker(self):
            for value, text in options.items():
                if (place := self.findData(value)) < 0:
                    self.addItem(text, value)
                else:
                    self.setItemText(place, text)
            if not is_picked:
                self.setEditText(typed)
        edit.setCursorPosition(0 if is_picked else cursor)

    def value_of(self, typed: str) -> str:
        text = typed.strip()
        found = self.findText(text, Qt.MatchFlag.MatchFixedString)
        return str(self.itemData(found)) if found >= 0 else self._parse(text)

    def set_value(self, value: str, text: str = "") -> None:
        if self.findData(value) < 0:
            self.addItem(text or value, value)
        self.setCurrentIndex(self.findData(value))


@functools.cache
def countries() -> dict[str, str]:
    codes = ((QLocale.territoryToCode(item), item) for item in QLocale.Country)
    names = {code: QLocale.territoryToString(item) for code, item in codes if code.isalpha()}
    return dict(sorted(names.items(), key=lambda pair: pair[1]))


def country_picker() -> Picker:
    def parse(text: str) -> str:
        if text.upper() not in countries():
            raise InputError(tr("Pick the country from the list, or type its two-letter code."))
        return text.upper()

    return Picker(countries(), parse)


class PeriodField(QWidget):
    def __init__(self, *, optional: bool = False, allowed: Sequence[Period] | None = None) -> None:
        super().__init__()
        self._optional = optional
        self._count = named(
            QSpinBox(minimum=0 if optional else 1, maximum=99, value=1), tr("Period")
        )
        if optional:
            self._count.setSpecialValueText(tr("Registry's default"))
        self._unit = named(choice({"y": tr("years"), "m": tr("months")}), tr("Unit"))
        self._count.setMinimumWidth(72)
        self._listed = named(choice({}), tr("Period"))
        self._allowed: list[Period | None] = []
        self.setLayout(row(self._count, self._unit, self._listed, None))
        self._count.valueChanged.connect(self._name_units)
        self._name_units(self._count.value())
        self.allow(allowed)

    def allow(self, periods: Sequence[Period] | None) -> None:
        """None is any. With none listed, the registry has one period alone."""
        default: list[Period | None] = [None] * self._optional
        self._allowed = [] if periods is None else [*default, *periods] or [Period(1)]
        with QSignalBlocker(self._listed):
            self._listed.clear()
            for period in self._allowed:
                self._listed.addItem(period.words if period else tr("Registry's default"))
            if Period(1) in self._allowed and not self._optional:
                self._listed.setCurrentIndex(self._allowed.index(Period(1)))
        self._listed.setEnabled(len(self._allowed) > 1)
        for widget in (self._count, self._unit, self._listed):
            widget.setHidden((widget is self._listed) != bool(self._allowed))
        self.setFocusProxy(self._listed if self._allowed else self._count)

    def _name_units(self, count: int) -> None:
        self._unit.setItemText(0, tr_count("year", "years", count))
        self._unit.setItemText(1, tr_count("month", "months", count))

    def value(self) -> Period | None:
        if self._allowed:
            return self._allowed[self._listed.currentIndex()]
        count = self._count.value()
        return Period(count, self._unit.currentData()) if count else None
