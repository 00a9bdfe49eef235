"""Requesting and answering transfers."""

from dataclasses import replace

from console.epp.namespaces import Kind
from console.i18n import tr
from console.store.inbox import Message, Topic
from console.store.objects import StoredObject
from console.store.transfers import TransferRow
from console.ui.desk import Desk
from console.ui.dialogs.lookup import TransferRequestForm
from console.ui.dialogs.plan_form import confirm_and_perform, tell_result
from console.ui.places import Place
from console.workflows import transfers


def open_transfer(desk: Desk) -> TransferRow | None:
    """The pending transfer that is selected, or that the selected message or object is about."""
    subject, row = desk.subject, None
    if isinstance(subject, TransferRow):
        row = subject
    elif isinstance(subject, StoredObject):
        row = desk.registry.transfers.get(subject.kind, subject.name)
    elif isinstance(subject, Message) and subject.object_kind and subject.topic is Topic.TRANSFER:
        row = desk.registry.transfers.get(subject.object_kind, subject.object_name)
    return row if row and row.pending else None


async def request(desk: Desk) -> None:
    registry, subject = desk.registry, desk.subject
    kind, name = Kind.DOMAIN, ""
    if isinstance(subject, StoredObject) and subject.kind is not Kind.HOST:
        kind, name = subject.kind, subject.name if subject.holding.may_be_others else ""
    form = TransferRequestForm(desk, registry, kind, name)
    if await form.run():
        desk.go(Place("transfers", "all", form.subject.value()), registry)


async def answer(desk: Desk, verdict: transfers.Answer) -> None:
    row = open_transfer(desk)
    assert row is not None
    plan = transfers.plan_answer(row.kind, row.name, verdict)
    if verdict == "approve" and row.other_registrar:
        summary = tr("{what} to {other}", what=plan.summary, other=row.other_registrar)
        plan = replace(plan, summary=summary)
    if done := await confirm_and_perform(desk, desk.registry, plan):
        await tell_result(desk, done)


async def refresh(desk: Desk) -> None:
    await desk.work(transfers.refresh_transfers(desk.registry))
    desk.say(tr("Asked the registry about every open transfer"))
