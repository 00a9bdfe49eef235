"""Planning and asking a registry's own commands."""

import asyncio
import contextlib
from collections.abc import AsyncIterator

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.epp.national.commands import OwnCommand
from console.epp.national.effects import EFFECTS
from console.epp.national.replies import Described, described_parts
from console.epp.national.values import facts_of
from console.epp.objects import ObjectInfo
from console.epp.response import Response
from console.epp.results import Refused
from console.i18n import tr
from console.registries.model import Command, Values
from console.safety.account import Account
from console.store.remarks import Remarks
from console.workflows.objects.codes import reveal_code
from console.workflows.plans.performing import Done
from console.workflows.plans.plan import Plan, Step

# Their domain may not be ours, or no longer be shown to us.
FOR_OTHERS_TOO = ("take-over", "reinstate")
_MONTHS_BACK, _MONTHS_AHEAD = 24, 132


def plan_own_command(
    account: Account, command: Command, name: str, values: Values, held: ObjectInfo | None = None
) -> Plan:
    """`name` is the domain's, or the number of the case."""
    action = OwnCommand(account.features.registry, command, name, values)
    subject = to_unicode(name) or account.features.registry.description.name
    if command.about == "case":
        offers = [to_unicode(row.name) for row in account.store.transfers.in_case(name)]
        many = tr("{n:,} domains", n=len(offers)) if offers else tr("case {id}", id=name)
        subject = offers[0] if len(offers) == 1 else many
    effect, is_named = EFFECTS[command.does], command.about != "account"
    open_fields = (item for item in command.fields.values() if not item.is_secret)
    return Plan(
        effect.wording.format(name=subject) if is_named else command.label,
        effect.done.format(name=subject) if is_named else tr("Done: {what}", what=command.label),
        (Step(action, held, lifts_lock=False),),
        tuple(f"{title}: {text}" for title, text in facts_of(open_fields, values)),
    )


async def issued_code(account: Account, done: Done) -> str | None:
    """From the answer, or from a reading. Some registries send it to the holder instead."""
    with contextlib.suppress(Refused):
        return next(iter(done.secrets), None) or await reveal_code(
            account, Kind.DOMAIN, done.name, None
        )
    return None


async def ask_own(account: Account, command: Command, name: str, values: Values) -> Response:
    return await account.ask(OwnCommand(account.features.registry, command, name, values))


def listing_commands(account: Account) -> list[Command]:
    return [item for item in account.features.registry.commands.values() if item.does == "list"]


async def fill_portfolio(account: Account) -> tuple[int, int]:
    """Returns how many domains the registry listed, and how many of them were new."""
    names: dict[str, Remarks] = {}
    for command in listing_commands(account):
        async for part in _listed(account, command):
            names |= dict.fromkeys(part.names(Kind.DOMAIN), Remarks())
    added = await asyncio.to_thread(account.store.objects.add_domains, names)
    account.listener.changed()
    return len(names), added


async def _listed(account: Account, command: Command) -> AsyncIterator[Described]:
    now = account.now()
    first = now.year * 12 + now.month - 1
    numbers = range(first - _MONTHS_BACK, first + _MONTHS_AHEAD)
    for month in [f"{n // 12}-{n % 12 + 1:02}" for n in numbers] if command.each_month else [""]:
        response = await account.ask(OwnCommand(account.features.registry, command, month=month))
        for part in described_parts(response):
            yield part
