"""Requesting and answering transfers."""

from console.epp.namespaces import Kind
from console.i18n import tr
from console.store.objects import StoredObject
from console.ui.desk.desk import Desk
from console.ui.desk.selection import open_transfer
from console.ui.forms.plan_form import confirm_and_perform, tell_result
from console.ui.team.assigning import may_work_on
from console.ui.transfers.approval import approve
from console.ui.transfers.form import TransferRequestForm
from console.ui.widgets.places import Place
from console.workflows import transfers


async def request(desk: Desk) -> None:
    account, subject = desk.account, desk.subject
    kind, name = Kind.DOMAIN, ""
    if isinstance(subject, StoredObject) and subject.kind is not Kind.HOST:
        kind, name = subject.kind, subject.name if subject.holding.may_be_others else ""
    form = TransferRequestForm(desk, account, kind, name)
    if await form.run():
        desk.go(Place("transfers", "all", form.subject.value()), account)


async def answer(desk: Desk, verdict: transfers.Answer) -> None:
    subject, row = desk.subject, await desk.glances.once_read(lambda: open_transfer(desk))
    if row is None or not await may_work_on(desk, row, subject):
        return
    if verdict == "approve":
        done = await approve(desk, desk.account, row.kind, row.name)
    else:
        plan = transfers.plan_answer(row.kind, row.name, verdict)
        done = await confirm_and_perform(desk, desk.account, plan)
    if done:
        await tell_result(desk, done)


async def refresh(desk: Desk) -> None:
    await desk.work(transfers.refresh_transfers(desk.account))
    desk.say(tr("Asked the registry about every open transfer"))
