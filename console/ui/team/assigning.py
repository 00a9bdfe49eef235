"""Taking a message or a transfer, so that two people do not work on one."""

from console.i18n import tr
from console.store.assignments import NOBODYS, Assignment
from console.store.inbox import Message
from console.store.transfers import TransferRow
from console.ui.desk.desk import Desk
from console.ui.forms.confirm import confirm


async def take(desk: Desk) -> None:
    await _assign(desk, Assignment(desk.account.store.database.who))


async def mark_done(desk: Desk) -> None:
    await _assign(desk, Assignment(desk.account.store.database.who, is_done=True))


async def let_go(desk: Desk) -> None:
    await _assign(desk, NOBODYS)


async def may_work_on(desk: Desk, *items: object) -> bool:
    """It asks first, if a colleague has taken one of them."""
    database = desk.account.store.database
    held = (item.assignment for item in items if isinstance(item, Message | TransferRow))
    taker = next(
        (who for who, is_done in held if not is_done and who not in ("", database.who)), ""
    )
    if not (taker and database.is_shared):
        return True
    title, text = tr("{who} has taken this", who=taker), tr("They may be working on it right now.")
    return await confirm(desk, title, text, tr("Go on anyway"))


async def _assign(desk: Desk, new: Assignment) -> None:
    store, item = desk.account.store, desk.subject
    if not await may_work_on(desk, item):
        return
    if isinstance(item, Message):
        await desk.store(lambda: store.inbox.assign(item, new))
    elif isinstance(item, TransferRow):
        await desk.store(lambda: store.transfers.assign(item, new))
