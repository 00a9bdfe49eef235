"""Planning and asking a registry's own commands."""

import asyncio
import contextlib
from itertools import islice

from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.national.commands import OwnCommand
from console.epp.national.effects import EFFECTS
from console.epp.national.replies import described_parts
from console.epp.national.values import facts_of
from console.epp.objects import ObjectInfo
from console.epp.reader import read_count
from console.epp.response import Response
from console.epp.results import Refused
from console.errors import ProtocolError
from console.i18n import tr
from console.registries.model import Command, Values
from console.safety.account import Account
from console.store.remarks import Remarks
from console.workflows.objects.codes import reveal_code
from console.workflows.plans.performing import Done
from console.workflows.plans.plan import Plan, Step
from console.workflows.queries.objects import read_all

# Their domain may not be ours, or no longer be shown to us.
FOR_OTHERS_TOO = ("take-over", "reinstate")
_MOST_READ = 200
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


async def fill_portfolio(account: Account) -> tuple[int, int]:
    """Returns how many domains the registry listed, and how many of them were new."""
    commands = account.features.registry.commands.values()
    sequels = {command.then for command in commands}
    names: dict[Kind, dict[str, None]] = {kind: {} for kind in Kind}
    for command in commands:
        if command.does == "list" and command.key not in sequels:
            kind, fetch_names = Kind(command.lists), _in_portions if command.then else _listed
            found = await fetch_names(account, command)
            names[kind] |= dict.fromkeys(canonical(kind, name) for name in found)
    domains, objects = dict.fromkeys(names.pop(Kind.DOMAIN), Remarks()), account.store.objects
    added = await asyncio.to_thread(objects.add_domains, domains)
    account.listener.changed()
    for kind, listed in names.items():  # only a domain is kept by its name alone
        unknown = (name for name in listed if objects.row(kind, name) is None)
        await read_all(account, kind, list(islice(unknown, _MOST_READ)))
    return len(domains), added


async def _listed(account: Account, command: Command) -> list[str]:
    now, names = account.now(), list[str]()
    first = now.year * 12 + now.month - 1
    numbers = range(first - _MONTHS_BACK, first + _MONTHS_AHEAD)
    for month in [f"{n // 12}-{n % 12 + 1:02}" for n in numbers] if command.each_month else [""]:
        response = await account.ask(OwnCommand(account.features.registry, command, month=month))
        names += (name for part in described_parts(response) for name in part.texts(command.lists))
    return names


async def _in_portions(account: Account, command: Command) -> list[str]:
    """The server keeps the list for the session, and another command takes it bit by bit."""
    registry, names = account.features.registry, list[str]()

    async def texts(asked: Command, key: str) -> list[str]:
        parts = described_parts(await account.ask(OwnCommand(registry, asked)))
        return [text for part in parts for text in part.values.get(key, ())]

    with account.line.on_one_connection():
        count = read_count(next(iter(await texts(command, "count")), None)) or 0
        while len(names) < count and (
            more := await texts(registry.commands[command.then], "items")
        ):
            names += more
    if len(names) != count:
        raise ProtocolError(
            tr(
                "The registry announced {n:,} names, and gave {given:,}.", n=count, given=len(names)
            ),
            tr("Nothing was added. Fetch the list again."),
        )
    return names
