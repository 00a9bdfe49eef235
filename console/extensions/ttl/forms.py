"""Setting the TTLs of a domain's or a host's records."""

from dataclasses import replace
from functools import partial

from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.reader import read_count
from console.errors import InputError
from console.extensions.ttl.wire import AskTtls, SetTtls, Ttl, Ttls
from console.i18n import tr
from console.safety.account import Account
from console.safety.fetching import info_command
from console.ui.desk.desk import Desk
from console.ui.desk.selection import fresh
from console.ui.forms.dialog import Fields
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.fields import line
from console.workflows.domains import plan_extension_update
from console.workflows.plans.plan import NothingToChange, Plan

_USUAL = {Kind.DOMAIN: ("NS", "DS"), Kind.HOST: ("A", "AAAA")}
_LONGEST = 2**31 - 1


def _seconds(policy: Ttl, text: str) -> int | None:
    if not text.strip():
        return None
    seconds, least, most = read_count(text.strip()), policy.least or 0, policy.most or _LONGEST
    if seconds is None or not least <= seconds <= most:
        raise InputError(tr("This TTL runs from {a:,} to {b:,} seconds.", a=least, b=most))
    return seconds


class _TtlForm(PlanForm):
    def __init__(
        self, desk: Desk, account: Account, info: ObjectInfo, held: tuple[Ttl, ...]
    ) -> None:
        super().__init__(
            desk, account, tr("TTLs of {name}", name=to_unicode(info.name)), tr("Save")
        )
        self._info = info
        self._inputs = {
            ttl: line(
                "" if ttl.seconds is None else str(ttl.seconds),
                tr("Default: {n}", n=ttl.default) if ttl.default else tr("Default"),
            )
            for ttl in held
        }
        self.add_text(
            tr("How many seconds resolvers may keep these records. Empty is the default.")
        )
        fields = Fields()
        for ttl, field in self._inputs.items():
            fields.add(ttl.record_type, field)
        self.add(fields)
        next(iter(self._inputs.values())).setFocus()

    def draft(self) -> Plan:
        wanted = {
            ttl: self.read(field, partial(_seconds, ttl)) for ttl, field in self._inputs.items()
        }
        changed = tuple(
            Ttl(ttl.record_type, new) for ttl, new in wanted.items() if new != ttl.seconds
        )
        if not changed:
            raise NothingToChange
        return plan_extension_update(self._info, SetTtls("update", changed))


async def edit_ttls(desk: Desk) -> None:
    account, info = await fresh(desk, "update")
    question = info_command(info.kind, canonical(info.kind, info.name))
    answer = await desk.work(
        account.query(replace(question, extensions=(AskTtls(with_policy=True),)))
    )
    told = answer.response.find(Ttls)
    usual = tuple(Ttl(record_type, None) for record_type in _USUAL[info.kind])
    await _TtlForm(desk, account, info, (told.ttls if told else ()) or usual).run()
