"""Ordering a bulk job. Its plan comes next, and only then is anything changed."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from console.epp.names import to_unicode
from console.epp.namespaces import SETS, Kind
from console.errors import InputError
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.forms.completing import ContactPicker, HostLine, HostLines, set_picker
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form, Unfinished
from console.ui.jobs.own_fields import OwnFields
from console.ui.widgets.basics import label
from console.ui.widgets.fields import PeriodField, Picker, choice, line, lines
from console.wording.commands import describe_role
from console.wording.objects import KIND_NAMES
from console.workflows import user_input
from console.workflows.jobs.base import JobKind
from console.workflows.jobs.dns_checks import CHECK_DNS
from console.workflows.jobs.pasted import names_alone, names_with_secrets
from console.workflows.jobs.planning import names_using
from console.workflows.jobs.registration_parts import live_parts
from console.workflows.jobs.table import KINDS

_PASTED, _USERS = tr("A pasted list"), tr("All domains that use it")
_CHECKED_AS_TYPED = 100_000  # characters; a longer list is read when the form is sent
_EXPLANATIONS = {
    "dns-check": tr("Asks each domain's name servers, as it was last read. Nothing is changed."),
    "nameservers": tr("These take the place of all that a domain has."),
    "add-nameservers": tr("Each domain keeps the name servers that it has."),
    "remove-nameservers": tr("A domain that would be left with none is skipped."),
    "replace-nameserver": tr("Each domain keeps its other name servers."),
    "sets": tr("One that is left empty stays as it is."),
    "contacts": tr("A role that is left empty stays as it is."),
    "add-contacts": tr("Each domain keeps the contacts that it has."),
    "own-fields": tr("A field that is left empty stays as it is."),
    "replace-contact": tr("In every role that it has, that of the registrant too."),
}


def _is_possible(account: Account, kind: JobKind) -> bool:
    is_about_contacts = kind.asks_for[-1:] in (("contacts",), ("successor",))
    return (
        kind.offered
        and (account.profile.dns_checks or kind is not CHECK_DNS)
        and account.features.offers(kind.operation or kind.verb)
        and not (kind.changes and account.profile.read_only)
        and (account.features.has(Kind.NSSET) or kind.asks_for != ("sets",))
        and (account.features.contacts or not is_about_contacts)
    )


class JobForm(Form):
    def __init__(
        self,
        desk: Desk,
        account: Account,
        sources: Mapping[str, Iterable[str]],
        kind: str = "",
        old: str = "",
    ) -> None:
        """`sources` are the lists on offer, by their description. `kind` settles the job."""
        title = KINDS[kind].title if kind else tr("New job")
        super().__init__(desk, title, tr("Make the plan"), profile=account.profile, width=600)
        self.names: Iterable[str] = ()
        self.codes: dict[str, str] = {}
        self._account, self._sources = account, sources
        self._own = OwnFields(account)
        kinds = {key: item.title for key, item in KINDS.items() if _is_possible(account, item)}
        if not self._own.has_fields_for("own-fields"):
            kinds.pop("own-fields", None)
        kinds |= self._own.titles()
        self._kind = choice(kinds, kind or "refresh")
        self._kind.setMaxVisibleItems(len(kinds))
        self._source = choice({text: text for text in (*sources, _PASTED)})
        self._list, self._period, self._reason = lines(height=3), PeriodField(), line()
        self._servers = HostLines(desk, account)
        self._old_server, self._new_server = HostLine(desk, account), HostLine(desk, account)
        self._old_contact = ContactPicker(desk, account)
        self._successor = ContactPicker(desk, account)
        self._contacts = {
            role: ContactPicker(desk, account)
            for role in account.features.registry.description.domain.roles
            if account.features.contacts
        }
        self._sets = {
            str(kind): set_picker(desk, account, kind)
            for kind in SETS
            if account.features.has(kind)
        }
        parts = live_parts(account, {})
        self._questions = {
            part: Picker(part.options(), user_input.tidy) for part in parts if part.question
        }
        self._with_secrets = QCheckBox(next((p.secret_offer for p in parts if p.secret_offer), ""))
        self._explanation = label(role="muted", wrap=True)
        self._fields = self._lay_out()
        self._fields.setRowVisible(self._kind, not kind)
        self._shown: list[QWidget] | None = None
        self._job = ""
        self._is_source_chosen = False
        self._source.activated.connect(lambda: setattr(self, "_is_source_chosen", True))
        self._kind.currentIndexChanged.connect(self._suggest_source)
        self._suggest_source()
        if KINDS[self.kind].replaces is Kind.HOST:
            self._old_server.setText(to_unicode(old))
            self._new_server.setFocus()
        elif old:
            self._old_contact.set_value(old)
            self._successor.setFocus()
        else:
            (self._period if kind else self._kind).setFocus()

    def _lay_out(self) -> Fields:
        fields = Fields()
        fields.add(tr("Job"), self._kind)
        fields.add(tr("Old name server"), self._old_server)
        fields.add(tr("Old contact"), self._old_contact)
        fields.add(tr("On"), self._source)
        fields.add(tr("Names"), self._list)
        fields.add("", self._with_secrets)
        for part, question in self._questions.items():
            fields.add(part.question, question)
        fields.add(tr("For"), self._period)
        fields.add(tr("Reason"), self._reason)
        fields.add(tr("Name servers"), self._servers)
        for kind, box in self._sets.items():
            fields.add(KIND_NAMES[Kind(kind)], box)
        fields.add(tr("New name server"), self._new_server)
        fields.add(tr("New contact"), self._successor)
        for role, picker in self._contacts.items():
            fields.add(describe_role(role), picker)
        self._own.add_to(self, fields)
        fields.add("", self._explanation)
        self.add(fields)
        return fields

    @property
    def kind(self) -> str:
        return self._own.kind_of(self._kind.currentData())

    def settings(self) -> dict[str, Any]:
        kind, period = KINDS[self.kind], self._period.value()
        readers: dict[str, Callable[[], object]] = {
            "period": lambda: (period.count, period.unit) if period else (1, "y"),
            "reason": self._reason.text,
            "command": self._own.command,
            "fields": self._own.values,
            "old": self._old,
            "nameservers": self._server_text,
            "successor": lambda: self._picked(self._successor, tr("Pick the new contact.")),
            "sets": lambda: self._all_picked(self._sets),
            "contacts": lambda: self._all_picked(self._contacts),
            "answers": lambda: self._all_picked({p.key: q for p, q in self._questions.items()}),
        }
        return {key: readers[key]() for key in kind.asks_for if key in readers}

    def check(self) -> None:
        self._show_fields()
        if self._is_pasted():
            text = self.read(self._list, str, tr("Paste the names."))
            if len(text) < _CHECKED_AS_TYPED:
                self.read(self._list, self._parser())
        settings, kind = self.settings(), KINDS[self.kind]
        if self.kind == "register":  # a new domain needs neither name servers nor contacts
            return
        if self.kind == "own-fields" and not settings["fields"]:
            raise Unfinished(tr("Fill in at least one field."))
        if settings.get("contacts") == {}:
            raise Unfinished(tr("Pick a contact for at least one role."))
        if settings.get("sets") == {}:
            raise Unfinished(tr("Pick a set."))
        if settings.get("nameservers") == "":
            raise Unfinished(tr("Type the name server."))
        if kind.replaces is Kind.HOST:
            self.read(self._new_server, lambda text: _require_others(text, settings["old"]))
        elif kind.replaces and settings["old"] == settings["successor"]:
            raise InputError(tr("The new contact is the same as the old."))

    async def carry_out(self) -> bool:
        source, replaces = self._source.currentData(), KINDS[self.kind].replaces
        if self._is_pasted():
            text, parse = self._list.toPlainText(), self._parser()
            self.codes = await self.desk.bridge.call(lambda: parse(text))
            self.names = list(self.codes)
        elif replaces and source == _USERS:
            old, objects = self._old(), self._account.store.objects
            if not await self.desk.bridge.call(lambda: objects.domains_using(replaces, old, 1)):
                raise InputError(
                    tr("None of your domains is known to use {name}.", name=to_unicode(old)),
                    tr("Only those that have been read count. Refresh them, or pick another list."),
                )
            self.names = names_using(self._account, replaces, old)
        else:
            self.names = self._sources[source]
        return True

    def _old(self) -> str:
        if KINDS[self.kind].replaces is Kind.CONTACT:
            return self._picked(self._old_contact, tr("Pick the old contact."))
        return self.read(self._old_server, user_input.host_name, tr("Type the old name server."))

    def _server_text(self) -> str:
        field = self._new_server if KINDS[self.kind].replaces else self._servers
        return self.read(field, lambda text: text if user_input.nameservers(text) else "")

    def _picked(self, picker: Picker, missing: str = "") -> str:
        return self.read(picker, picker.value_of, missing)

    def _all_picked(self, pickers: Mapping[str, Picker]) -> dict[str, str]:
        shown = (key for key in pickers if pickers[key] in (self._shown or ()))
        return {key: value for key in shown if (value := self._picked(pickers[key]))}

    def _suggest_source(self) -> None:
        """Until the user has chosen one. Names to register or check are not in our list."""
        source, replaces = self._source, KINDS[self.kind].replaces
        if replaces and source.itemData(0) != _USERS:
            source.insertItem(0, _USERS, _USERS)
        elif not replaces and source.itemData(0) == _USERS:
            source.removeItem(0)
        if not self._is_source_chosen:
            is_pasted = self.kind in ("register", "check") or self._list.toPlainText().strip()
            source.setCurrentIndex(source.count() - 1 if is_pasted else 0)

    def _parser(self) -> Callable[[str], dict[str, str]]:
        if self.kind == "transfer":
            return user_input.names_with_codes
        takes_secrets = "answers" in KINDS[self.kind].asks_for and self._with_secrets.isChecked()
        return names_with_secrets if takes_secrets else names_alone

    def _is_pasted(self) -> bool:
        return self.kind == "transfer" or self._source.currentData() == _PASTED

    def _known_names(self) -> list[str] | None:
        """None where they are too many to look through at each key."""
        text = self._list.toPlainText()
        if not self._is_pasted() or len(text) >= _CHECKED_AS_TYPED:
            return None
        try:
            return list(self._parser()(text))
        except InputError:
            return []

    def _show_fields(self) -> None:
        kind, is_pasted = KINDS[self.kind], self._is_pasted()
        needs, registers = kind.asks_for, "answers" in kind.asks_for
        self._list.setPlaceholderText(
            tr("A name and its transfer code on each line") if "codes" in needs else ""
        )
        job = self._kind.currentData()
        self._explanation.setText(_EXPLANATIONS.get(self.kind) or self._own.explanation(job))
        holder = self._contacts.get("registrant")
        keeps_holder = job == "contacts" and not (holder and holder.currentText().strip())
        self._own.show("" if keeps_holder else job)
        if job != self._job:
            self._job, self._shown = job, None
            self._period.allow(
                self._account.features.registry.periods(kind.verb.removesuffix("-request"))
            )
        wanted: dict[QWidget, object] = {
            self._source: "codes" not in needs,
            self._list: is_pasted,
            self._with_secrets: registers and is_pasted and self._with_secrets.text(),
            self._period: "period" in needs,
            self._reason: "reason" in needs,
            self._old_server: kind.replaces is Kind.HOST,
            self._new_server: kind.replaces is Kind.HOST,
            self._servers: "nameservers" in needs and not (kind.replaces or self._sets),
            **dict.fromkeys(self._sets.values(), "sets" in needs),
            self._old_contact: kind.replaces is Kind.CONTACT,
            self._successor: "successor" in needs,
            self._explanation: self._explanation.text(),
        }
        for role, picker in self._contacts.items():
            wanted[picker] = ("registrant" if role == "registrant" else "contacts") in needs
        names = self._known_names() if registers else []
        for part, question in self._questions.items():
            wanted[question] = names is None or any(map(part.needs_answer, names))
        for widget, is_wanted in wanted.items():
            self._fields.setRowVisible(widget, bool(is_wanted))
        if self._shown != (shown := [widget for widget in wanted if wanted[widget]]):
            self._shown = shown
            self.shrink_to_fit()


def _require_others(text: str, old: str) -> None:
    if any(server.name == old for server in user_input.nameservers(text)):
        raise InputError(tr("The new name server is the same as the old."))
