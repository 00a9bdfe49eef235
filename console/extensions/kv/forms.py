"""Key-value lists, edited as text."""

from PySide6.QtWidgets import QPlainTextEdit

from console.epp.domain import Domain
from console.epp.names import to_unicode
from console.epp.response import Response
from console.errors import InputError
from console.extensions.kv.wire import URI, Item, KeyValueList, KeyValues, SetLists
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.desk.selection import fresh_response
from console.ui.forms.dialog import Fields
from console.ui.forms.parts import MORE, FormPart
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.fields import lines
from console.workflows.domains import plan_extension_update
from console.workflows.plans.plan import NothingToChange, Plan
from console.workflows.user_input import tidy


def _add_input(fields: Fields, held: tuple[KeyValueList, ...], height: int) -> QPlainTextEdit:
    blocks = (
        "\n".join((f"[{part.name}]", *(f"{item.key} = {item.value}" for item in part.items)))
        for part in held
    )
    text = lines("\n\n".join(blocks), height=height)
    fields.add(tr("Key-value lists"), text)
    fields.explain(tr("A list's name in [brackets], then one key = value on each line."))
    return text


def _parse(text: str) -> tuple[KeyValueList, ...]:
    lists: dict[str, list[Item]] = {}
    items = None
    for number, typed in enumerate(map(tidy, text.splitlines()), start=1):
        key, equals, value = typed.partition("=")
        if typed.startswith("[") and typed.endswith("]") and tidy(typed[1:-1]):
            items = lists.setdefault(tidy(typed[1:-1]), [])
        elif items is not None and equals and key:
            items.append(Item(key.strip(), value.strip()))
        elif typed:
            raise InputError(
                tr("Line {n} is neither a [name] nor a key = value under one.", n=number)
            )
    if empty := next((name for name, items in lists.items() if not items), None):
        raise InputError(tr("The list “{name}” needs at least one key.", name=empty))
    return tuple(KeyValueList(name, tuple(items)) for name, items in lists.items())


class ListsPart(FormPart):
    uris = (URI,)
    tab = MORE

    def __init__(self, form: PlanForm, fields: Fields) -> None:
        super().__init__(form, fields)
        self._text = _add_input(fields, (), height=2)

    def amend(self, plan: Plan) -> Plan:
        lists = self.form.read(self._text, _parse)
        return plan.extended(SetLists("create", lists)) if lists else plan


class _ListsForm(PlanForm):
    def __init__(self, desk: Desk, account: Account, info: Response) -> None:
        self._domain, held = info.require(Domain), info.find(KeyValues)
        title = tr("Lists of {name}", name=to_unicode(self._domain.name))
        super().__init__(desk, account, title, tr("Save"), width=600)
        self._held = held.lists if held else ()
        fields = Fields()
        self._text = _add_input(fields, self._held, height=8)
        self.add(fields)
        self._text.setFocus()

    def draft(self) -> Plan:
        with self.blaming(self._text):
            return self._plan_for(self.read(self._text, _parse))

    def _plan_for(self, wanted: tuple[KeyValueList, ...]) -> Plan:
        if gone := {part.name for part in self._held} - {part.name for part in wanted}:
            raise InputError(
                tr("The protocol has no way to remove the list “{name}”.", name=min(gone))
            )
        if not (changed := [part.name for part in wanted if part not in self._held]):
            raise NothingToChange
        # All are sent: whether a list that an update leaves out survives is not documented.
        differences = (tr("Set the list “{name}”", name=name) for name in changed)
        return plan_extension_update(self._domain, SetLists("update", wanted), *differences)


async def edit_lists(desk: Desk) -> None:
    await _ListsForm(desk, *await fresh_response(desk, "update")).run()


FORM_PART = ListsPart
