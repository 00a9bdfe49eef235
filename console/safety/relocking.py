"""Lifting an update lock for one change, and putting it back whatever happens."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from console.epp.command import Action
from console.epp.contact import ContactUpdate
from console.epp.domain import DomainParts, DomainUpdate
from console.epp.host import HostParts, HostUpdate
from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.results import Code, Refused
from console.epp.sets import SetUpdate
from console.epp.statuses import UPDATE_LOCK
from console.epp.values import Status
from console.errors import ConsoleError
from console.i18n import tr
from console.safety.account import Account
from console.safety.fetching import fetch, others_claim
from console.safety.sending import send
from console.store.relocks import Relock


def status_update(
    kind: Kind, name: str, add: tuple[Status, ...] = (), remove: tuple[Status, ...] = ()
) -> Action:
    if kind.is_set:  # it has no status that a registrar sets
        return SetUpdate(kind, name)
    if kind is Kind.DOMAIN:
        return DomainUpdate(name, DomainParts(statuses=add), DomainParts(statuses=remove))
    if kind is Kind.HOST:
        return HostUpdate(name, HostParts(statuses=add), HostParts(statuses=remove))
    return ContactUpdate(name, add, remove)


def unlock_command(kind: Kind, name: str) -> Action:
    # On its own: some registries take no other change in the update that lifts this lock.
    return status_update(kind, name, remove=(Status(UPDATE_LOCK),))


def relock_command(kind: Kind, name: str, reason: str | None) -> Action:
    return status_update(kind, name, add=(Status(UPDATE_LOCK, reason),))


@asynccontextmanager
async def unlocked(
    account: Account, kind: Kind, names: tuple[str, ...], reason: str | None
) -> AsyncIterator[None]:
    """`names` is the object's name, and then its new one if the change renames it."""
    debts = [Relock(kind, name, reason, account.run.id) for name in names]
    async with account.relocking_turn:
        for debt in debts:
            account.store.relocks.owe(
                debt
            )  # on disk first, so that not even a crash leaves it open
        try:
            await send(account, unlock_command(kind, names[0]))
            yield
        except ConsoleError as error:
            if warning := await _relock_or_warn(account, debts):
                error.advice = f"{error.advice} {warning}".strip()
            raise
        if warning := await _relock_or_warn(account, debts):
            account.listener.problem(ConsoleError(warning))


async def _relock_or_warn(account: Account, debts: list[Relock]) -> str | None:
    try:
        for debt in debts:
            if await _relock(account, debt):
                break
        for debt in debts:
            account.store.relocks.clear(debt.kind, debt.name)
    except ConsoleError:
        return tr(
            "{name} may be without its update lock for now; the console puts it back as soon as "
            "the registry allows.",
            name=to_unicode(debts[0].name),
        )
    return None


async def finish_relocks(account: Account) -> None:
    """Put back the locks that a broken link, a crash or a pending change left off."""
    async with account.relocking_turn:
        for debt in account.store.relocks.owed():
            others = debt.run != account.run.id and account.run.is_alive(debt.run)
            if not others and not account.profile.read_only:
                await _relock_or_warn(account, [debt])


async def _relock(account: Account, debt: Relock) -> bool:
    """Returns whether an object of that name exists."""
    try:
        info = (await fetch(account, debt.kind, debt.name)).response.require(ObjectInfo)
    except Refused as refusal:
        if refusal.code in (Code.NOT_FOUND, Code.NOT_AUTHORISED):
            return False
        raise
    if not others_claim(account, info) and UPDATE_LOCK not in info.status_codes:
        if any(code.startswith("pending") for code in info.status_codes):
            raise ConsoleError(tr("An action is pending."))
        await send(account, relock_command(debt.kind, debt.name, debt.reason))
        await fetch(account, debt.kind, debt.name)
    return True
