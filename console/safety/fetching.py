"""One reading of an object, stored with what it says of who holds it."""

import contextlib
from datetime import UTC, datetime

from console.epp.command import Command
from console.epp.contact import ContactInfo
from console.epp.domain import DomainInfo
from console.epp.host import HostInfo
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.results import Code, Refused
from console.epp.sets import SetInfo
from console.epp.values import AuthInfo
from console.errors import ProtocolError
from console.i18n import tr
from console.safety.account import Account
from console.safety.noticing import store_reading, store_refusal
from console.session.exchange import Answer
from console.store.objects import Holding

HOLDING_AFTER_REFUSAL: dict[int, Holding] = {
    Code.NOT_FOUND: Holding.GONE,
    Code.NOT_AUTHORISED: Holding.FOREIGN,
}


def info_command(kind: Kind, name: str, code: AuthInfo | None = None) -> Command[ObjectInfo]:
    if kind.is_set:
        return SetInfo(kind, name, code)
    if kind is Kind.HOST:
        return HostInfo(name)
    return DomainInfo(name, code) if kind is Kind.DOMAIN else ContactInfo(name, code)


async def fetch(account: Account, kind: Kind, name: str, code: AuthInfo | None = None) -> Answer:
    """A refusal that says the object has left us is stored too."""
    known = account.store.objects.row(kind, name)
    was_ours = known is not None and known.holding is Holding.OURS
    asked = datetime.now(UTC)
    try:
        answer = await account.query(info_command(kind, name, code))
    except Refused as refusal:
        if holding := HOLDING_AFTER_REFUSAL.get(refusal.code):
            store_refusal(account, kind, name, holding, asked)
            account.listener.changed()
            if was_ours and kind is Kind.DOMAIN:
                await follow_departure(account, name)
        raise
    holding = holding_of(account, kind, name, answer)
    store_reading(account, name, answer, holding)
    account.listener.changed()
    if was_ours and holding is not Holding.OURS and kind is Kind.DOMAIN:
        await follow_departure(account, name)
    return answer


async def fetch_if_there(account: Account, kind: Kind, name: str) -> Answer | None:
    try:
        return await fetch(account, kind, name)
    except Refused as refusal:
        if refusal.code == Code.NOT_FOUND:
            return None
        raise


async def follow_departure(account: Account, domain: str) -> None:
    """Its hosts have gone with it (RFC 5732 section 1.1), and so has any request for it."""
    if (transfer := account.store.transfers.get(Kind.DOMAIN, domain)) and not transfer.incoming:
        account.store.transfers.end(transfer)
    for host in account.store.objects.our_hosts_under(domain):
        with contextlib.suppress(Refused):
            await fetch(account, Kind.HOST, host)


def check_is_about(kind: Kind, name: str, told_kind: Kind, told_name: str, answer: Answer) -> None:
    if told_kind is not kind or canonical(kind, told_name).casefold() != name.casefold():
        raise ProtocolError(
            tr(
                "Asked about {name}, the registry answered about {other}.",
                name=name,
                other=told_name,
            ),
            entry_id=answer.entry_id,
        )


def holding_of(account: Account, kind: Kind, name: str, answer: Answer) -> Holding:
    info = answer.response.require(ObjectInfo)
    check_is_about(kind, name, info.kind, info.name, answer)
    if info.sponsor:
        return Holding.OURS if account.profile.is_us(info.sponsor) else Holding.FOREIGN
    # The reading does not say, so what we knew before stands.
    known = account.store.objects.row(kind, name)
    if known and known.holding is Holding.OURS:
        return Holding.OURS
    latest = account.store.journal.history(kind, name, 1)
    we_got_it = any(entry.took_effect and entry.intent.verb == "create" for entry in latest)
    return Holding.OURS if we_got_it else Holding.UNSTATED


def others_claim(account: Account, info: ObjectInfo) -> str | None:
    """Why it is not ours to change, if the registry names another as its sponsor."""
    if not info.sponsor or account.profile.is_us(info.sponsor):
        return None
    return tr(
        "Another registrar holds it: {id}. If that is you, give it as “Our ID in replies” in the "
        "profile (--sponsor-id).",
        id=info.sponsor,
    )
