"""Ordering a bulk job. Its plan comes next, and only then is anything changed."""

from collections.abc import Iterable, Mapping
from typing import Any

from PySide6.QtCore import QObject

from console.errors import InputError
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.domains.fields import known_contacts
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form, Unfinished
from console.ui.widgets.fields import PeriodField, Picker, choice, line, lines
from console.wording.commands import ROLES
from console.workflows import user_input
from console.workflows.jobs.table import KINDS
from console.workflows.portfolio.lists import Choices, read_list
from console.workflows.user_input import names_with_codes

_PASTED = tr("A pasted list")
_CHECKED_AS_TYPED = 100_000  # characters; a longer list is read when the form is sent


class JobForm(Form):
    def __init__(self, desk: Desk, account: Account, sources: Mapping[str, Iterable[str]]) -> None:
        """`sources` are the lists on offer, by their description."""
        super().__init__(
            desk, tr("New job"), tr("Make the plan"), profile=account.profile, width=600
        )
        self.names: Iterable[str] = ()
        self.codes: dict[str, str] = {}
        self._sources = sources
        kinds = {
            key: kind.title
            for key, kind in KINDS.items()
            if not (kind.changes and account.profile.read_only)
        }
        if not account.features.contacts:
            kinds.pop("contacts", None)
        self._kind = choice(kinds, "refresh")
        self._source = choice({text: text for text in (*sources, _PASTED)})
        self._list, self._period, self._reason = lines(height=5), PeriodField(), line()
        self._servers = lines(placeholder=tr("One on each line"))
        options = known_contacts(account)
        self._contacts = {
            role: Picker(options, user_input.contact_id)
            for role in ROLES
            if account.features.contacts
        }
        self._fields = fields = Fields()
        fields.add(tr("Job"), self._kind)
        fields.add(tr("On"), self._source)
        fields.add(tr("Names"), self._list)
        fields.add(tr("For"), self._period)
        fields.add(tr("Reason"), self._reason)
        fields.add(tr("Name servers"), self._servers)
        for role, picker in self._contacts.items():
            fields.add(ROLES[role], picker)
        self.add(fields)
        self._kind.setFocus()
        suggesting = self._kind.currentIndexChanged.connect(self._suggest_source)
        self._source.activated.connect(lambda: QObject.disconnect(suggesting))
        self._shown: tuple[str, bool] | None = None

    @property
    def kind(self) -> str:
        return str(self._kind.currentData())

    def settings(self) -> dict[str, Any]:
        period = self._period.value()
        roles = {
            role: self.read(picker, picker.value_of) for role, picker in self._contacts.items()
        }
        every = {
            "period": (period.count, period.unit) if period else (1, "y"),
            "reason": self._reason.text(),
            "nameservers": self._servers.toPlainText(),
            "contacts": {role: name for role, name in roles.items() if name},
        }
        return {key: value for key, value in every.items() if key in KINDS[self.kind].asks_for}

    def check(self) -> None:
        self._show_fields()
        if self._is_pasted():
            text = self.read(self._list, str, tr("Paste the names."))
            if len(text) < _CHECKED_AS_TYPED:
                self.read(self._list, self._parse)
        if "nameservers" in (settings := self.settings()):
            self.read(self._servers, user_input.nameservers)
        if self.kind in ("nameservers", "contacts") and not settings[self.kind]:
            raise Unfinished(
                tr("Say what the domains should have. What is left empty stays as it is.")
            )

    async def carry_out(self) -> bool:
        if not self._is_pasted():
            self.names = self._sources[self._source.currentData()]
            return True
        text, with_codes = self._list.toPlainText(), self.kind == "transfer"
        self.codes = await self.desk.bridge.call(lambda: _names_and_codes(text, with_codes))
        self.names = list(self.codes)
        return True

    def _suggest_source(self) -> None:
        """Until the user has chosen one. Names to register or check are not in our list."""
        is_pasted = self.kind in ("register", "check") or self._list.toPlainText().strip()
        self._source.setCurrentIndex(self._source.count() - 1 if is_pasted else 0)

    def _parse(self, text: str) -> dict[str, str]:
        return _names_and_codes(text, self.kind == "transfer")

    def _is_pasted(self) -> bool:
        return self.kind == "transfer" or self._source.currentData() == _PASTED

    def _show_fields(self) -> None:
        needs, show = KINDS[self.kind].asks_for, self._fields.setRowVisible
        self._list.setPlaceholderText(
            tr("A name and its transfer code on each line") if "codes" in needs else ""
        )
        show(self._source, "codes" not in needs)
        show(self._list, self._is_pasted())
        for need, widget in (
            ("period", self._period),
            ("reason", self._reason),
            ("nameservers", self._servers),
        ):
            show(widget, need in needs)
        for picker in self._contacts.values():
            show(picker, "contacts" in needs)
        if self._shown != (shown := (self.kind, self._is_pasted())):
            self._shown = shown
            self.shrink_to_fit()


def _names_and_codes(text: str, with_codes: bool) -> dict[str, str]:
    if with_codes:
        return names_with_codes(text)
    found = read_list(text, Choices())
    for number, why in found.rejected[:1]:
        raise InputError(tr("Line {n}: {why}", n=number, why=why))
    return dict.fromkeys(found.domains, "")
