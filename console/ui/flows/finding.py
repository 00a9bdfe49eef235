"""From a name to its place in the window."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer

from console.epp.namespaces import Kind
from console.i18n import tr
from console.store.objects import Holding
from console.ui.desk import Desk
from console.ui.dialogs.check import CheckForm
from console.ui.dialogs.find import FindDialog
from console.ui.dialogs.lookup import LookUpForm
from console.ui.flows.objects import create
from console.ui.places import Place
from console.workflows import reading


async def find(desk: Desk) -> None:
    dialog = FindDialog(desk, desk.registry)
    if not await dialog.ask():
        return
    offer = dialog.chosen()
    if offer.deed == "open":
        desk.go(Place.of(offer.kind, offer.names[0]))
    elif offer.deed == "check":
        await check(desk, offer.kind, offer.names)
    elif offer.deed == "create":
        await create(desk, offer.kind, offer.names[0])
    elif len(offer.names) == 1:
        await _read_and_show(desk, offer.kind, offer.names[0])
    else:
        await _read_many(desk, offer.names)


async def check(desk: Desk, kind: Kind, names: Sequence[str] = ()) -> None:
    form = CheckForm(desk, desk.registry, kind, names)
    if names:
        QTimer.singleShot(0, form, form.submit)
    if await form.fill_in():
        answer = form.results.current_row()
        await (create if answer.available else _read_and_show)(desk, form.checked_kind, answer.name)


async def look_up(desk: Desk, kind: Kind, name: str = "") -> None:
    registry = desk.registry
    form = LookUpForm(desk, registry, kind, name)
    if await form.fill_in():
        desk.go(Place.of(*form.subject.value()), registry)


async def follow(desk: Desk, place: Place) -> None:
    """A link may name an object that the console has never read."""
    registry = desk.registry
    if place.pane in tuple(Kind) and isinstance(place.key, str):
        kind = Kind(place.pane)
        if registry.objects.row(kind, place.key) is None:
            return await _read_and_show(desk, kind, place.key)
    return desk.go(place)


async def _read_and_show(desk: Desk, kind: Kind, name: str) -> None:
    registry = desk.registry
    await desk.work(reading.read(registry, kind, name))
    desk.go(Place.of(kind, name), registry)


async def _read_many(desk: Desk, names: Sequence[str]) -> None:
    registry = desk.registry
    desk.go(Place(Kind.DOMAIN, "all"))
    await desk.work(reading.read_all(registry, Kind.DOMAIN, names))
    rows = await desk.bridge.call(
        lambda: [registry.objects.row(Kind.DOMAIN, name) for name in names]
    )
    ours = sum(1 for row in rows if row and row.holding is Holding.OURS)
    desk.say(tr("Looked up {n:,} names; yours among them: {ours:,}", n=len(names), ours=ours))
