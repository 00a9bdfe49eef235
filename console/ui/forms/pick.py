"""Picking one of a few things, and what to do with it."""

from collections.abc import Mapping
from typing import TypeVar

from console.i18n import tr
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Dialog, Fields
from console.ui.widgets.basics import button
from console.ui.widgets.fields import choice

T = TypeVar("T")


async def pick(
    desk: Desk,
    title: str,
    text: str,
    options: Mapping[T, str],
    answers: tuple[str, ...],
    preferred: object = None,
) -> tuple[T, bool] | None:
    """The option, and whether the first of one or two answers was given."""
    dialog = Dialog(desk.front(), title, answers[0])
    box, fields, first = choice(options, preferred), Fields(), True

    def give_second() -> None:
        nonlocal first
        first = False
        dialog.accept()

    dialog.add_text(text)
    fields.add(tr("Which"), box)
    dialog.add(fields)
    for answer in answers[1:]:
        dialog.add_side_button(button(answer, give_second))
    box.setFocus()
    return (list(options)[box.currentIndex()], first) if await dialog.ask() else None
