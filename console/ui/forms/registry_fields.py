"""The inputs for a registry's own fields, in any form."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from console.epp.masking import MASK
from console.epp.national.values import is_same
from console.i18n import tr
from console.registries.model import Condition, Field, Values, is_yes
from console.safety.account import Account
from console.ui.forms.completing import ContactPicker
from console.ui.forms.dialog import Fields, choose_files
from console.ui.forms.form import Form, Unfinished, text_of
from console.ui.widgets.basics import button, label, named
from console.ui.widgets.fields import Picker, choice, country_picker, line, lines, secret_line
from console.workflows.national import answers

_WIDEST = 480


class FieldInputs:
    """`held` is what the object has now; None where there is none to change."""

    def __init__(
        self,
        form: Form,
        account: Account,
        layout: Fields,
        fields: Sequence[Field],
        held: Values | None = None,
    ) -> None:
        self.fields = fields
        self._form, self._layout, self._held = form, layout, held
        self._rows: dict[str, list[QWidget]] = {}
        for field in fields:
            is_new = held is None or field.with_new_holder
            texts = [field.default] if held is None or is_new else list(held.get(field.key, ()))
            widget = _input(form, account, field, list(filter(None, texts)), is_edit=not is_new)
            beside = [_browse_button(form, field, widget)] if field.kind == "file" else []
            layout.add("" if field.kind == "mark" else field.title, widget, *beside)
            widget.setMaximumWidth(_WIDEST)
            self._rows[field.key] = [widget]
            if field.help:
                layout.add("", note := label(field.help, "muted", wrap=True))
                self._rows[field.key].append(note)

    def focus(self) -> None:
        for widget, *_ in list(self._rows.values())[:1]:
            widget.setFocus()

    def show(self, wanted: Callable[[Field], bool] = lambda field: True) -> list[Field]:
        """Those of the wanted that apply, as the others stand."""
        picked = {key: [_as_it_stands(widget)] for key, (widget, *_) in self._rows.items()}
        shown: list[Field] = []
        for field in self.fields:
            is_shown = wanted(field) and answers.applies(field, picked, self._rows)
            shown += [field] * is_shown
            picked[field.key] *= is_shown
            for widget in self._rows[field.key]:
                if widget.isHidden() == is_shown:
                    self._layout.setRowVisible(widget, is_shown)
        return shown

    def values(
        self, wanted: Callable[[Field], bool] = lambda field: True, **context: str
    ) -> dict[str, tuple[str, ...]]:
        shown = self.show(wanted)
        values = {field.key: self._read(field) for field in shown}
        known = values | {key: (text,) for key, text in context.items()}
        for field in shown:
            # An edit does not demand what the object has done without, or what is masked.
            held = (
                None
                if self._held is None or field.with_new_holder
                else self._held.get(field.key, ())
            )
            is_stuck = bool(held) and not (field.may_clear or values[field.key])
            if (is_stuck or answers.lacking(field, known)) and (
                held is None or (held and MASK not in held)
            ):
                with self.blaming(field):
                    raise Unfinished(tr("The registry needs “{field}”.", field=field.title))
        return values

    def blaming(self, field: Field) -> AbstractContextManager[None]:
        return self._form.blaming(self._rows[field.key][0])

    def _read(self, field: Field) -> tuple[str, ...]:
        widget = self._rows[field.key][0]
        if isinstance(widget, QCheckBox):
            return ("true",) * widget.isChecked()
        if isinstance(widget, Picker):
            text = self._form.read(widget, lambda typed: typed.strip() and widget.value_of(typed))
        elif isinstance(widget, QComboBox):
            text = widget.currentData()
        else:
            return self._form.read(widget, partial(answers.wire_texts, field))
        return (text,) if text else ()


def _as_it_stands(widget: QWidget) -> str:
    if isinstance(widget, QCheckBox):
        return "true" * widget.isChecked()
    return widget.currentData() if isinstance(widget, QComboBox) else text_of(widget)


def _browse_button(form: Form, field: Field, path: QWidget) -> QWidget:
    async def browse() -> None:
        assert isinstance(path, QLineEdit)
        endings = " ".join(f"*.{ending}" for ending in field.endings)
        for chosen in await choose_files(form, field.title, f"{field.title} ({endings or '*'})"):
            path.setText(str(chosen))

    made = button(tr("Choose…"), lambda: form.desk.start(browse(), form))
    return named(made, tr("Choose: {what}", what=field.title))


def _input(
    form: Form, account: Account, field: Field, texts: list[str], *, is_edit: bool
) -> QWidget:
    first = next(iter(texts), "")
    if field.kind == "mark":
        box = QCheckBox(field.title)
        box.setChecked(is_yes(first))
        return box
    if field.kind in ("choice", "flag"):
        return _choice(field, first, may_be_empty=not (is_edit and first) or "add" in field.on)
    if field.kind in ("country", "contact"):
        picker = country_picker() if field.kind == "country" else ContactPicker(form.desk, account)
        picker.set_value(first)
        return picker
    if field.kind == "name-servers" or field.most != 1:
        return lines("\n".join(texts), field.example or tr("One on each line"), height=2)
    if field.kind == "file":
        return line("", tr("A file of up to 8 MiB"))
    if first == MASK:
        return line("", tr("Masked; leave empty to keep it"))
    is_moment = field.kind in ("day", "time", "unix-time")
    example = field.example or (tr("As 10 Dec 2026, or “now”") if is_moment else "")
    return (secret_line if field.is_secret else line)(first, example)


def _choice(field: Field, held: str, *, may_be_empty: bool) -> QComboBox:
    options = dict(field.choices)
    if field.kind == "flag":
        options = dict(zip(field.spelling, (tr("Yes"), tr("No")), strict=True))
    current = next((code for code in options if held and is_same(field, code, held)), held)
    blank = {"": tr("Choose…") if field.required == Condition() else tr("Not stated")}
    box = choice(
        (blank if may_be_empty else {})
        | options
        | ({} if not held or current in options else {held: held}),
        current,
    )
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    for index in range(box.count()):
        box.setItemData(index, box.itemData(index), Qt.ItemDataRole.ToolTipRole)
    return box
