"""What each action does that is alike for domains, hosts and contacts."""

from functools import partial

from console.epp.contact import Contact
from console.epp.domain import Domain
from console.epp.host import Host
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.sets import ObjectSet
from console.errors import InputError
from console.i18n import tr, tr_count
from console.store.history import CodeVerb
from console.store.listing import Listing
from console.store.objects import StoredObject
from console.ui.contacts.form import ContactForm
from console.ui.desk.desk import Desk
from console.ui.desk.selection import fresh, selected
from console.ui.domains.forms import EditDomainForm
from console.ui.domains.tasks import register
from console.ui.forms.code import CodeForm, copy_code
from console.ui.forms.parts import Occasion
from console.ui.forms.plan_form import PlanForm, PlanReview
from console.ui.hosts.form import HostForm
from console.ui.objects.statuses import StatusesForm
from console.ui.sets.form import SetForm
from console.ui.widgets.places import Place
from console.workflows.contacts.disclosure import exposure_of
from console.workflows.objects import codes
from console.workflows.objects.statuses import plan_delete
from console.workflows.queries import objects as reading
from console.workflows.queries.objects import read_all


async def create(desk: Desk, kind: Kind, name: str = "") -> None:
    if kind is Kind.DOMAIN:
        await register(desk, name)
        return
    account = desk.account
    form: PlanForm
    if kind.is_set:
        form = SetForm(desk, account, kind)
    else:
        form = (HostForm if kind is Kind.HOST else ContactForm)(desk, account, name=name)
    if done := await form.run():
        desk.go(Place.of(kind, done.name), account)


async def edit(desk: Desk) -> None:
    account, info = await fresh(desk, "update")
    form: PlanForm
    if isinstance(info, Domain):
        form = EditDomainForm(desk, account, info)
    elif isinstance(info, ObjectSet):
        form = SetForm(desk, account, info.kind, info)
    elif isinstance(info, Host):
        form = HostForm(desk, account, info)
    else:
        assert isinstance(info, Contact)
        exposure = await desk.bridge.call(partial(exposure_of, account, info))
        form = ContactForm(desk, account, info, exposure=exposure)
    if (done := await form.run()) and done.name != info.name:
        desk.go(Place.of(info.kind, done.name), account)


async def set_statuses(desk: Desk) -> None:
    await StatusesForm(desk, *await fresh(desk, "update")).run()


async def delete(desk: Desk) -> None:
    account, info = await fresh(desk, "delete")
    text = tr("It is removed from the registry.")
    if info.kind is Kind.DOMAIN:
        text = tr("The domain stops resolving at once, and later anyone can register the name.")
        if account.features.has_verb("restore"):
            text += tr(" Unless it is new, it can usually be restored for a time, at a price.")
        text = account.features.registry.description.deletion.help or text
    form = PlanReview(desk, account, plan_delete(info), text, tr("Delete"), danger=True)
    form.occasion = Occasion(info.kind, "delete")
    await form.run()


async def reveal_code(desk: Desk) -> None:
    account, stored = desk.account, selected(desk)
    code = await _read_code(desk, stored)
    await CodeForm(desk, account, stored.kind, stored.name, code).fill_in()


async def copy_transfer_code(desk: Desk) -> None:
    copy_code(desk, await _read_code(desk, selected(desk), "copy-code"))


async def regenerate_code(desk: Desk) -> None:
    account, info = await fresh(desk, "update")
    code = codes.new_code(account.features.habits)
    text = tr("The console makes a random code and shows it to you once the registry has it.")
    plan = codes.plan_new_code(account, info, code)
    if await PlanReview(desk, account, plan, text, tr("Make a new code")).run():
        name = canonical(info.kind, info.name)
        await desk.store(lambda: account.store.history.note_codes(info.kind, [name], "show-code"))
        await CodeForm(desk, account, info.kind, name, code).fill_in()


async def _read_code(desk: Desk, stored: StoredObject, verb: CodeVerb = "show-code") -> str:
    if code := await desk.work(codes.reveal_code(desk.account, stored.kind, stored.name, verb)):
        return code
    raise InputError(
        tr("The registry does not tell the transfer code of {name}.", name=stored.title),
        tr("It has none, or keeps only a hash of it. Choose “New transfer code”."),
    )


async def refresh(desk: Desk) -> None:
    stored = selected(desk)
    await desk.work(reading.read(desk.account, stored.kind, stored.name))
    desk.say(tr("Read {name} from the registry", name=stored.title))


async def refresh_all(desk: Desk, kind: Kind) -> None:
    account = desk.account
    names = await desk.bridge.call(
        lambda: [row.name for row in account.store.lists.each(kind, Listing(), account.now())]
    )
    names += await desk.bridge.call(lambda: account.store.objects.used_but_unknown(kind))
    refused = await desk.work(read_all(account, kind, names))
    count = len(names) - len(refused)
    desk.say(
        tr_count("Read {n} object from the registry", "Read {n} objects from the registry", count)
    )


def copy_name(desk: Desk) -> None:
    desk.clipboard.copy(selected(desk).name)
    desk.say(tr("Copied {name}", name=selected(desk).name))
