"""Approving a transfer gives something away, so it is asked about on every profile."""

import time

from console.epp.contact import Contact
from console.epp.domain import Domain
from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.errors import InputError
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.forms.confirm import ask_carefully
from console.ui.forms.dialog import Dialog, Fields
from console.ui.widgets.basics import label
from console.workflows.plans.performing import Done, perform
from console.workflows.queries.objects import read_if_possible
from console.workflows.transfers import plan_answer


async def approve(desk: Desk, account: Account, kind: Kind, name: str) -> Done | None:
    ordered = time.time()
    holder = await desk.work(_read_holder(account, kind, name))
    # The reading has renewed it.
    transfer = await desk.bridge.call(lambda: account.store.transfers.get(kind, name))
    if transfer is None or not transfer.pending or transfer.incoming:
        raise InputError(tr("The request for {name} is no longer open.", name=to_unicode(name)))
    plan = plan_answer(kind, name, "approve")
    title = tr("{what}?", what=plan.summary)
    dialog = Dialog(
        desk.front(), title, tr("Approve"), danger=True, profile=account.profile, width=640
    )
    fields, untold = Fields(), tr("The registry does not say")
    fields.add(tr("Holder"), label(holder or untold, wrap=True))
    fields.add(tr("Goes to"), label(transfer.other_registrar or untold, wrap=True))
    dialog.add(fields)
    dialog.add_text(tr("It leaves your account at once, and you cannot take it back."))
    return await desk.work(perform(account, plan, ordered)) if await ask_carefully(dialog) else None


async def _read_holder(account: Account, kind: Kind, name: str) -> str:
    info = await read_if_possible(account, kind, name)
    registrant = (info.registrant if isinstance(info, Domain) else None) or ""
    if registrant and account.features.contacts:
        info = await read_if_possible(account, Kind.CONTACT, registrant)
    if not isinstance(info, Contact):
        return registrant
    organisations = (postal.organisation for postal in info.details.postal)
    lines = (info.display_name, next(filter(None, organisations), None), info.details.email)
    return "\n".join(dict.fromkeys(filter(None, (*lines, info.name))))
