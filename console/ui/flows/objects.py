"""Actions on the selected domain, host or contact, and the making of new ones."""

from collections.abc import Callable

from console.epp.contact import Contact
from console.epp.domain import Domain
from console.epp.extensions import rgp
from console.epp.host import Host
from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.response import Response
from console.epp.statuses import forbidding_status
from console.errors import InputError
from console.i18n import day_text, tr, tr_count
from console.store.listing import Listing
from console.store.objects import StoredObject
from console.ui.desk import Desk
from console.ui.dialogs.code import copy_code, show_code
from console.ui.dialogs.contact import ContactForm
from console.ui.dialogs.domain import EditDomainForm, RegisterForm, RenewForm
from console.ui.dialogs.host import HostForm
from console.ui.dialogs.plan_form import PlanForm, PlanReview, confirm_and_perform, tell_result
from console.ui.dialogs.statuses import HoldForm, StatusesForm
from console.ui.places import Place
from console.ui.theme import Tone
from console.ui.words import status_in_the_way
from console.workflows import codes, objects, reading
from console.workflows.fetching import others_claim
from console.workflows.plans import Plan
from console.workflows.registry import Registry


def selected(desk: Desk) -> StoredObject:
    assert isinstance(desk.subject, StoredObject)
    return desk.subject


async def fresh_response(desk: Desk, verb: str | None) -> tuple[Registry, Response]:
    """As `fresh`, with the extensions' data."""
    name = selected(desk).name
    registry, info = await fresh(desk, verb)
    stored = registry.objects.get(info.kind, name)
    assert stored is not None
    return registry, stored.response


async def fresh(desk: Desk, verb: str | None) -> tuple[Registry, ObjectInfo]:
    """Every change starts from what the registry says now, not from what was stored."""
    registry, stored = desk.registry, selected(desk)
    info = await desk.work(reading.read(registry, stored.kind, stored.name))
    if claim := others_claim(registry, info):
        raise InputError(f"{stored.title}: {claim}")
    if verb and (status := forbidding_status(verb, info.status_codes)):
        raise InputError(status_in_the_way(status))
    return registry, info


async def create(desk: Desk, kind: Kind, name: str = "") -> None:
    registry = desk.registry
    form: PlanForm
    if kind is Kind.DOMAIN:
        form = RegisterForm(desk, registry, name)
    else:
        form = (HostForm if kind is Kind.HOST else ContactForm)(desk, registry, name=name)
    if done := await form.run():
        desk.go(Place.of(kind, done.name), registry)


async def edit(desk: Desk) -> None:
    registry, info = await fresh(desk, "update")
    form: PlanForm
    if isinstance(info, Domain):
        form = EditDomainForm(desk, registry, info)
    elif isinstance(info, Host):
        form = HostForm(desk, registry, info)
    else:
        assert isinstance(info, Contact)
        form = ContactForm(desk, registry, info)
    if (done := await form.run()) and done.name != info.name:
        desk.go(Place.of(info.kind, done.name), registry)


async def renew(desk: Desk) -> None:
    registry, info = await fresh(desk, "renew")
    assert isinstance(info, Domain)
    if done := await RenewForm(desk, registry, info).run():
        row = registry.objects.row(Kind.DOMAIN, done.name)
        if (
            row
            and row.expires
            and row.expires != info.expires
            and not (done.answer_lost or done.surprises)
        ):
            desk.say(
                tr("{done} until {day}", done=done.message, day=day_text(row.expires)), Tone.GOOD
            )


async def change_at_once(desk: Desk, make_plan: Callable[[ObjectInfo], Plan]) -> None:
    """For a change that needs no form."""
    registry, info = await fresh(desk, "update")
    if done := await confirm_and_perform(desk, registry, make_plan(info)):
        await tell_result(desk, done)


async def hold(desk: Desk) -> None:
    registry, info = await fresh(desk, "update")
    assert isinstance(info, Domain)
    await HoldForm(desk, registry, info).run()


async def set_statuses(desk: Desk) -> None:
    await StatusesForm(desk, *await fresh(desk, "update")).run()


async def delete(desk: Desk) -> None:
    registry, info = await fresh(desk, "delete")
    text = tr("It is removed from the registry.")
    if info.kind is Kind.DOMAIN:
        text = tr("The domain stops resolving at once, and later anyone can register the name.")
        if rgp.URI in registry.features.services:
            text += tr(" Unless it is new, it can usually be restored for a time, at a price.")
    plan = objects.plan_delete(info)
    await PlanReview(desk, registry, plan, text, tr("Delete"), danger=True).run()


async def reveal_code(desk: Desk) -> None:
    stored = selected(desk)
    await _show_code(desk, stored.title, await _read_code(desk, stored))


async def copy_transfer_code(desk: Desk) -> None:
    copy_code(desk, await _read_code(desk, selected(desk)))


async def regenerate_code(desk: Desk) -> None:
    registry, info = await fresh(desk, "update")
    code = codes.new_code(registry.profile)
    text = tr("The console makes a random code and shows it to you once the registry has it.")
    plan = codes.plan_new_code(registry, info, code)
    if await PlanReview(desk, registry, plan, text, tr("Make a new code")).run():
        await _show_code(desk, to_unicode(info.name), code)


async def _read_code(desk: Desk, stored: StoredObject) -> str:
    if code := await desk.work(codes.reveal_code(desk.registry, stored.kind, stored.name)):
        return code
    raise InputError(
        tr("The registry does not tell the transfer code of {name}.", name=stored.title),
        tr("It has none, or keeps only a hash of it. Choose “New transfer code”."),
    )


async def _show_code(desk: Desk, name: str, code: str) -> None:
    note = tr("Whoever has this code can take it to another registrar. The console stores no copy.")
    await show_code(desk, tr("Transfer code of {name}", name=name), code, note)


async def refresh(desk: Desk) -> None:
    stored = selected(desk)
    await desk.work(reading.read(desk.registry, stored.kind, stored.name))
    desk.say(tr("Read {name} from the registry", name=stored.title))


async def refresh_all(desk: Desk, kind: Kind) -> None:
    registry = desk.registry
    names = await desk.bridge.call(
        lambda: [row.name for row in registry.lists.each(kind, Listing(), registry.now())]
    )
    names += await desk.bridge.call(lambda: registry.objects.used_but_unknown(kind))
    refused = await desk.work(reading.read_all(registry, kind, names))
    count = len(names) - len(refused)
    desk.say(
        tr_count("Read {n} object from the registry", "Read {n} objects from the registry", count)
    )


def copy_name(desk: Desk) -> None:
    desk.clipboard.copy(selected(desk).name)
    desk.say(tr("Copied {name}", name=selected(desk).name))
