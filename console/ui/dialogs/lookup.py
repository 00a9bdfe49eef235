"""Looking up an object that the console does not know yet, and asking for its transfer."""

from console.epp.domain import Domain
from console.epp.names import both_forms, to_unicode
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.results import Code, Refused
from console.epp.statuses import status_name
from console.epp.values import AuthInfo
from console.errors import InputError
from console.i18n import day_text, tr
from console.ui.desk import Desk
from console.ui.dialogs.base import Fields
from console.ui.dialogs.form import Form
from console.ui.dialogs.parts import TRANSFER
from console.ui.dialogs.plan_form import PlanForm
from console.ui.widgets.basics import Notice
from console.ui.widgets.fields import PeriodField, choice, line, secret_line
from console.ui.words import KIND_NAMES
from console.workflows import transfers, typed
from console.workflows.plans import Plan
from console.workflows.reading import read
from console.workflows.registry import Registry


class _Subject:
    """Which object, and its transfer code."""

    def __init__(self, form: Form, kinds: list[Kind], kind: Kind, name: str) -> None:
        self._form = form
        self._kind = choice({item.value: KIND_NAMES[item] for item in kinds}, kind.value)
        self._name, self.code = line(to_unicode(name)), secret_line()
        self.fields = Fields()
        self.fields.add(tr("Kind"), self._kind)
        self.fields.add(tr("Name"), self._name)
        self.fields.add(tr("Transfer code"), self.code)
        self.fields.setRowVisible(0, len(kinds) > 1)
        form.add(self.fields)
        (self.code if name else self._name).setFocus()

    def value(self) -> tuple[Kind, str]:
        kind = Kind(self._kind.currentData())
        return kind, self._form.read(self._name, typed.NAME_READERS[kind], tr("Type the name."))


class LookUpForm(Form):
    def __init__(self, desk: Desk, registry: Registry, kind: Kind, name: str = "") -> None:
        super().__init__(desk, tr("Look up"), tr("Look up"), profile=registry.profile)
        self._registry = registry
        self.subject = _Subject(self, list(filter(registry.features.has, Kind)), kind, name)
        self.subject.code.setPlaceholderText(tr("Optional"))
        if registry.features.dialect.takes_code_in_info:
            self.subject.fields.explain(
                tr("With its code, another registrar's object shows in full.")
            )
        else:
            self.subject.fields.setRowVisible(self.subject.code, False)

    def check(self) -> None:
        self.subject.code.setEnabled(self.subject.value()[0] is not Kind.HOST)

    async def carry_out(self) -> bool:
        code = self.subject.code.text().strip()
        auth_info = AuthInfo(code) if code else None
        await self.desk.work(read(self._registry, *self.subject.value(), auth_info))
        return True


class TransferRequestForm(PlanForm):
    """The first press looks the object up and shows it; only the second asks for it."""

    def __init__(self, desk: Desk, registry: Registry, kind: Kind, name: str = "") -> None:
        super().__init__(desk, registry, tr("Request a transfer"), tr("Request transfer"))
        self.occasion = TRANSFER
        kinds = [item for item in (Kind.DOMAIN, Kind.CONTACT) if registry.features.has(item)]
        self.subject = _Subject(self, kinds, kind, name)
        self._period = PeriodField(optional=True)
        self.subject.fields.add(tr("Extend by"), self._period)
        self._found = Notice()
        self.add(self._found)
        # By kind, name and code: what the registry told, and what stands in the way.
        self._seen: dict[tuple[Kind, str, str], tuple[str, str | None]] = {}

    def draft(self) -> Plan:
        kind, name, code = self._asked()
        return transfers.plan_request(
            kind, name, code, self._period.value() if kind is Kind.DOMAIN else None
        )

    def check(self) -> None:
        self._found.tell("")
        try:
            super().check()
        finally:
            self.set_accept_text(tr("Look up"))
        self._period.setEnabled(self._asked()[0] is Kind.DOMAIN)
        if seen := self._seen.get(self._asked()):
            description, obstacle = seen
            self._found.tell(description)
            self.set_accept_text(tr("Request transfer"))
            if obstacle:
                raise InputError(obstacle)

    async def carry_out(self) -> bool:
        kind, name, code = asked = self._asked()
        if asked in self._seen:
            return await super().carry_out()
        try:
            info = await self.desk.work(read(self.registry, kind, name, AuthInfo(code)))
        except Refused as refusal:
            if refusal.code != Code.NOT_AUTHORISED:
                raise
            text = tr("This registry shows nothing of another registrar's {name}.", name=name)
            self._seen[asked] = (text, None)
        else:
            self._seen[asked] = (_describe(info), transfers.transfer_obstacle(self.registry, info))
        return False

    def _asked(self) -> tuple[Kind, str, str]:
        kind, name = self.subject.value()
        return kind, name, self.read(self.subject.code, str.strip, tr("Type the transfer code."))


def _describe(info: ObjectInfo) -> str:
    facts = {
        tr("Held by"): info.sponsor,
        tr("Status"): ", ".join(map(status_name, sorted(info.status_codes))),
    }
    if isinstance(info, Domain):
        facts[tr("Expires")] = day_text(info.expires) if info.expires else None
        facts[tr("Registrant")] = info.registrant
        facts[tr("Name servers")] = ", ".join(server.name for server in info.nameservers)
    lines = (f"{name}: {value}" for name, value in facts.items() if value)
    return "\n".join((both_forms(info.name), *lines))
