"""Inputs that several forms share."""

import functools
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QLocale, Qt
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
    def __init__(self, *, optional: bool = False) -> None:
        super().__init__()
        self._count = named(
            QSpinBox(minimum=0 if optional else 1, maximum=99, value=1), tr("Period")
        )
        if optional:
            self._count.setSpecialValueText(tr("Registry's default"))
        self._unit = named(choice({"y": tr("years"), "m": tr("months")}), tr("Unit"))
        self._count.setMinimumWidth(72)
        self.setLayout(row(self._count, self._unit, None))
        self.setFocusProxy(self._count)
        self._count.valueChanged.connect(self._name_units)
        self._name_units(self._count.value())

    def _name_units(self, count: int) -> None:
        self._unit.setItemText(0, tr_count("year", "years", count))
        self._unit.setItemText(1, tr_count("month", "months", count))

    def value(self) -> Period | None:
        count = self._count.value()
        return Period(count, self._unit.currentData()) if count else None
