"""Creating, editing and renaming a host."""

from dataclasses import replace

from console.epp.host import Host
from console.epp.names import both_forms, canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.results import Code, Refused
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields
from console.ui.forms.parts import Occasion
from console.ui.forms.plan_form import PlanForm, PlanReview
from console.ui.widgets.basics import Notice, label
from console.ui.widgets.fields import line, lines
from console.ui.widgets.theme import Tone
from console.workflows import hosts, user_input
from console.workflows.plans.plan import Plan


class HostForm(PlanForm):
    def __init__(
        self, desk: Desk, account: Account, host: Host | None = None, name: str = ""
    ) -> None:
        title = tr("Edit {name}", name=to_unicode(host.name)) if host else tr("New host")
        super().__init__(desk, account, title, tr("Save") if host else tr("Create"), width=540)
        self.occasion = Occasion(Kind.HOST, "update" if host else "create")
        self._host = host
        self._name = line(to_unicode(host.name if host else name), "ns1.name.example")
        held = "\n".join(host.addresses) if host else ""
        self._addresses = lines(held, tr("IPv4 or IPv6, one on each line"), height=4)
        self._understood = label(role="muted", wrap=True)
        self._glue = Notice()
        fields = Fields()
        fields.add(tr("Host name"), self._name)
        fields.add(tr("IP addresses"), self._addresses)
        fields.add("", self._understood)
        self.add(fields)
        self.add(self._glue)
        (self._addresses if host or name else self._name).setFocus()

    def draft(self) -> Plan:
        self._understood.setText("")
        self._glue.tell("")
        name, addresses = self._typed()
        parts = (both_forms(name), *map(hosts.describe_address, addresses))
        self._understood.setText(" · ".join(parts))
        self._glue.tell(hosts.glue_advice(self.account, name, addresses) or "", Tone.WARN)
        if self._host:
            return hosts.plan_host_edit(self._host, name, addresses)
        return hosts.plan_new_host(name, addresses)

    async def carry_out(self) -> bool:
        try:
            return await super().carry_out()
        except Refused as refusal:
            name, addresses = self._typed()
            old = canonical(Kind.HOST, self._host.name) if self._host else name
            if refusal.code != Code.IN_USE or old == name:
                raise
            if not await self._offer_repointing(old, name, addresses):
                raise
        return True

    async def _offer_repointing(self, old: str, new: str, addresses: tuple[str, ...]) -> bool:
        plan = await self.desk.work(hosts.plan_repointing(self.account, old, new, addresses))
        text = tr(
            "The registry will not rename this host, because domains of other registrars use it. "
            "You can create the new host instead, and point your own domains at it."
        )
        review = PlanReview(self.desk, self.account, plan, text, tr("Create and repoint"))
        if done := await review.run():
            self.result_of_plan = replace(done, name=new)
        return done is not None

    def _typed(self) -> tuple[str, tuple[str, ...]]:
        name = self.read(self._name, user_input.host_name, tr("Type the host's name."))
        return name, self.read(self._addresses, user_input.addresses)
