"""Following a link to an object, which the console may have yet to read."""

from typing import TYPE_CHECKING

from console.epp.namespaces import Kind
from console.ui.desk.desk import Desk
from console.ui.desk.lazy import LazyModule
from console.ui.widgets.places import Place

if TYPE_CHECKING:
    from console.workflows.queries import objects
else:
    objects = LazyModule("console.workflows.queries.objects")


async def follow(desk: Desk, place: Place) -> None:
    """A link may name an object that the console has never read."""
    account = desk.account
    if place.pane in tuple(Kind) and isinstance(place.key, str):
        kind, name = Kind(place.pane), place.key
        if await desk.bridge.call(lambda: account.store.objects.row(kind, name)) is None:
            return await read_and_show(desk, kind, place.key)
    return desk.go(place)


async def read_and_show(desk: Desk, kind: Kind, name: str) -> None:
    account = desk.account
    await desk.work(objects.read(account, kind, name))
    desk.go(Place.of(kind, name), account)
