"""Asking for the transfer of a domain, a contact or a set."""

from console.epp.domain import Domain
from console.epp.names import both_forms
from console.epp.namespaces import SETS, Kind
from console.epp.objects import ObjectInfo
from console.epp.results import Code, Refused
from console.epp.statuses import status_name
from console.epp.values import AuthInfo
from console.errors import InputError
from console.i18n import day_text, tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.finding.look_up_form import ObjectAndCode
from console.ui.forms.parts import TRANSFER
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.basics import Notice
from console.ui.widgets.fields import PeriodField
from console.workflows import transfers
from console.workflows.plans.plan import Plan
from console.workflows.queries.objects import read


class TransferRequestForm(PlanForm):
    """The first press looks the object up and shows it; only the second asks for it."""

    def __init__(self, desk: Desk, account: Account, kind: Kind, name: str = "") -> None:
        super().__init__(desk, account, tr("Request a transfer"), tr("Request transfer"))
        self.occasion = TRANSFER
        kinds = [
            item
            for item in (Kind.DOMAIN, Kind.CONTACT, *SETS)
            if account.features.has(item) and account.features.offers("transfer-request", item)
        ]
        self.subject = ObjectAndCode(self, account, kinds, kind, name)
        self._period = PeriodField(
            optional=True, allowed=account.features.registry.periods("transfer")
        )
        self.subject.fields.add(tr("Extend by"), self._period)
        if said := account.features.registry.description.transfer.help:
            self.add_text(said, "muted")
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
            info = await self.desk.work(
                read(self.account, kind, name, AuthInfo(code) if code else None)
            )
        except Refused as refusal:
            if refusal.code != Code.NOT_AUTHORISED:
                raise
            text = tr("This registry shows nothing of another registrar's {name}.", name=name)
            self._seen[asked] = (text, None)
        else:
            self._seen[asked] = (_describe(info), transfers.transfer_obstacle(self.account, info))
        return False

    def _asked(self) -> tuple[Kind, str, str]:
        kind, name = self.subject.value()
        is_needed = self.account.features.registry.description.transfer.needs_code
        missing = tr("Type the transfer code.") * is_needed
        return kind, name, self.read(self.subject.code, str.strip, missing)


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
