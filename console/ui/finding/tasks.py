"""From a name to its place in the window."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer

from console.epp.namespaces import Kind
from console.i18n import tr
from console.store.objects import Holding
from console.ui.desk.desk import Desk
from console.ui.finding.check_form import CheckForm
from console.ui.finding.find_box import FindDialog
from console.ui.finding.look_up_form import LookUpForm
from console.ui.objects.tasks import create
from console.ui.panes.links import read_and_show
from console.ui.widgets.places import Place
from console.workflows.queries.objects import read_all


async def find(desk: Desk) -> None:
    dialog = FindDialog(desk, desk.account)
    if not await dialog.ask():
        return
    offer = dialog.chosen()
    if offer.deed == "open":
        desk.go(Place.of(offer.kind, offer.names[0]))
    elif offer.deed == "list":
        desk.go(Place(offer.kind, f"match:{offer.names[0]}"))
    elif offer.deed == "check":
        await check(desk, offer.kind, offer.names)
    elif offer.deed == "create":
        await create(desk, offer.kind, offer.names[0])
    elif len(offer.names) == 1:
        await read_and_show(desk, offer.kind, offer.names[0])
    else:
        await _read_many(desk, offer.names)


async def check(desk: Desk, kind: Kind, names: Sequence[str] = ()) -> None:
    form = CheckForm(desk, desk.account, kind, names)
    if names:
        QTimer.singleShot(0, form, form.submit)
    if await form.fill_in():
        answer = form.results.current_row()
        await (create if answer.available else read_and_show)(desk, form.checked_kind, answer.name)


async def look_up(desk: Desk, kind: Kind, name: str = "") -> None:
    account = desk.account
    form = LookUpForm(desk, account, kind, name)
    if await form.fill_in():
        desk.go(Place.of(*form.subject.value()), account)


async def _read_many(desk: Desk, names: Sequence[str]) -> None:
    account = desk.account
    desk.go(Place(Kind.DOMAIN, "all"))
    await desk.work(read_all(account, Kind.DOMAIN, names))
    rows = await desk.bridge.call(
        lambda: [account.store.objects.row(Kind.DOMAIN, name) for name in names]
    )
    ours = sum(1 for row in rows if row and row.holding is Holding.OURS)
    desk.say(tr("Looked up {n:,} names; yours among them: {ours:,}", n=len(names), ours=ours))
