"""What each action on a domain does."""

from collections.abc import Callable

from console.epp.domain import Domain
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.i18n import day_text, tr
from console.safety.account import Account
from console.safety.payments import renewed_lately
from console.ui.desk.desk import Desk
from console.ui.desk.selection import fresh, selected
from console.ui.domains.forms import HoldForm, RegisterForm, RenewForm
from console.ui.forms.plan_form import confirm_and_perform, tell_result
from console.ui.widgets.badges import HEALTH_TONES
from console.ui.widgets.basics import Notice
from console.ui.widgets.places import Place
from console.ui.widgets.theme import Tone
from console.wording.dns import describe_report
from console.workflows.dns.lazy import check_now
from console.workflows.objects.statuses import plan_lock, plan_release, plan_unlock
from console.workflows.plans.plan import Plan


async def register(desk: Desk, name: str = "") -> None:
    account = desk.account
    if done := await RegisterForm(desk, account, name).run():
        desk.go(Place.of(Kind.DOMAIN, done.name), account)


async def renew(desk: Desk) -> None:
    account, info = await fresh(desk, "renew")
    assert isinstance(info, Domain)
    await renew_domain(desk, account, info)


async def renew_domain(desk: Desk, account: Account, info: Domain, why: str = "") -> None:
    """`why` is for a renewal that the console offers unasked."""
    name = canonical(Kind.DOMAIN, info.name)
    changes = await desk.bridge.call(lambda: account.store.journal.changes_to(name))
    form = RenewForm(desk, account, info, renewed_lately(changes))
    if why:
        form.add(Notice(why, Tone.WARN))
        form.cancel_button.setText(tr("Not now"))
        form.cancel_button.setFocus()  # the Enter that sent the last form must not buy this
    if done := await form.run():
        row = await desk.bridge.call(lambda: account.store.objects.row(Kind.DOMAIN, done.name))
        if (
            row
            and row.expires
            and row.expires != info.expires
            and not (done.answer_lost or done.surprises)
        ):
            desk.say(
                tr("{done} until {day}", done=done.message, day=day_text(row.expires)), Tone.GOOD
            )


async def lock(desk: Desk) -> None:
    await _change_at_once(desk, plan_lock)


async def unlock(desk: Desk) -> None:
    await _change_at_once(desk, plan_unlock)


async def release(desk: Desk) -> None:
    await _change_at_once(desk, plan_release)


async def _change_at_once(desk: Desk, make_plan: Callable[[ObjectInfo], Plan]) -> None:
    """For a change that needs no form."""
    account, info = await fresh(desk, "update")
    if done := await confirm_and_perform(desk, account, make_plan(info)):
        await tell_result(desk, done)


async def hold(desk: Desk) -> None:
    account, info = await fresh(desk, "update")
    assert isinstance(info, Domain)
    await HoldForm(desk, account, info).run()


async def check_dns(desk: Desk) -> None:
    domain = selected(desk)
    report = await desk.work(check_now(desk.account, domain.name))
    desk.say(f"{domain.title}: {describe_report(report)}", HEALTH_TONES[report.result])
