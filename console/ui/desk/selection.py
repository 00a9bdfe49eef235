"""The selected object, as stored and as the registry has it now."""

from console.epp.objects import ObjectInfo
from console.epp.response import Response
from console.epp.statuses import forbidding_status
from console.errors import InputError
from console.safety.account import Account
from console.safety.fetching import others_claim
from console.store.inbox import Message, Topic
from console.store.objects import StoredObject
from console.store.transfers import TransferRow
from console.ui.desk.desk import Desk
from console.wording.objects import status_in_the_way
from console.workflows.queries import objects as reading


def selected(desk: Desk) -> StoredObject:
    assert isinstance(desk.subject, StoredObject)
    return desk.subject


async def fresh_response(desk: Desk, verb: str | None) -> tuple[Account, Response]:
    """As `fresh`, with the extensions' data."""
    name = selected(desk).name
    account, info = await fresh(desk, verb)
    stored = await desk.bridge.call(lambda: account.store.objects.get(info.kind, name))
    assert stored is not None
    return account, stored.response


async def fresh(desk: Desk, verb: str | None) -> tuple[Account, ObjectInfo]:
    """Every change starts from what the registry says now, not from what was stored."""
    account, stored = desk.account, selected(desk)
    info = await desk.work(reading.read(account, stored.kind, stored.name))
    if claim := others_claim(account, info):
        raise InputError(f"{stored.title}: {claim}")
    if verb and (status := forbidding_status(verb, info.status_codes)):
        raise InputError(status_in_the_way(status))
    return account, info


def open_transfer(desk: Desk) -> TransferRow | None:
    """The pending transfer that is selected, or that the selected message or object is about."""
    subject, row = desk.subject, None
    if isinstance(subject, TransferRow):
        row = subject
    elif isinstance(subject, StoredObject):
        row = desk.account.store.transfers.get(subject.kind, subject.name)
    elif isinstance(subject, Message) and subject.object_kind and subject.topic is Topic.TRANSFER:
        row = desk.account.store.transfers.get(subject.object_kind, subject.object_name)
    return row if row and row.pending else None
