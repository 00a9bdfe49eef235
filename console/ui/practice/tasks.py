"""The Practice menu: playing the registry and the other registrar."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, TypeVar

from console.epp.intent import Intent
from console.epp.names import to_unicode
from console.errors import InputError
from console.i18n import day_text, tr, tr_count
from console.store.objects import StoredObject
from console.ui.desk.desk import Desk
from console.ui.forms.code import show_code
from console.ui.forms.confirm import confirm
from console.ui.forms.pick import pick
from console.ui.profiles.opening import open_profile
from console.wording.commands import describe_intent
from console.workflows.profiles import practice
from console.workflows.profiles.editing import reset_practice

if TYPE_CHECKING:
    from console.sandbox.controls import Controls

T = TypeVar("T")
_LEAPS = (1, 6, 31, 90, 365)


async def _consult(desk: Desk, question: Callable[["Controls"], T]) -> T:
    return await desk.work(practice.consult(desk.workspace, question))


async def _play(desk: Desk, move: Callable[["Controls"], None], report: str) -> None:
    await desk.work(practice.play(desk.workspace, desk.account, move))
    desk.say(report)


def _some(options: Mapping[T, str], otherwise: str) -> Mapping[T, str]:
    if not options:
        raise InputError(otherwise)
    return options


def _readable(names: list[str]) -> dict[str, str]:
    return {name: to_unicode(name) for name in names}


async def other_requests(desk: Desk) -> None:
    names = await _consult(desk, lambda controls: controls.names("domain"))
    preferred = desk.subject.name if isinstance(desk.subject, StoredObject) else None
    text = tr("The other registrar asks for one of your domains, with the right code.")
    options = _some(_readable(names), tr("You have no domains."))
    title = tr("The other registrar requests a transfer")
    if picked := await pick(desk, title, text, options, (tr("Request"),), preferred):
        name = picked[0]
        await _play(
            desk,
            lambda controls: controls.request_transfer(name),
            tr("The other registrar asked for {name}", name=to_unicode(name)),
        )


async def other_answers(desk: Desk) -> None:
    names = await _consult(desk, lambda controls: controls.our_requests())
    options = _some(_readable(names), tr("You have no open request. Request a transfer first."))
    title, text = tr("The other registrar answers"), tr("These are your open requests.")
    if picked := await pick(desk, title, text, options, (tr("Approve"), tr("Reject"))):
        name, approve = picked
        await _play(
            desk,
            lambda controls: controls.answer_request(name, approve),
            tr("The other registrar answered about {name}", name=to_unicode(name)),
        )


async def others_code(desk: Desk) -> None:
    codes = await _consult(desk, lambda controls: controls.others_codes())
    options = _some(_readable(list(codes)), tr("The other registrar has no domain that can move."))
    text = tr("As a customer would, get a domain's code from the other registrar.")
    if picked := await pick(desk, tr("Get a transfer code"), text, options, (tr("Show code"),)):
        title = tr("Transfer code of {name}", name=to_unicode(picked[0]))
        await show_code(
            desk, title, codes[picked[0]], tr("Use it in Transfers ▸ Request transfer.")
        )


async def decide_review(desk: Desk) -> None:
    reviews = await _consult(desk, lambda controls: controls.reviews())
    options = _some(
        {
            key: describe_intent(Intent(item.verb, target=item.name))
            for key, item in reviews.items()
        },
        tr("Nothing awaits review. Register a name that begins with “review”."),
    )
    text = tr("These commands were answered with “action pending”.")
    if picked := await pick(
        desk, tr("Decide a review"), text, options, (tr("Approve"), tr("Deny"))
    ):
        key, approve = picked
        report = tr("Decided. A message tells of it, behind any that are not yet acknowledged.")
        await _play(desk, lambda controls: controls.decide_review(key, approve), report)


async def choose_reviews(desk: Desk) -> None:
    now = await _consult(desk, lambda controls: controls.reviews_everything())
    options = {False: tr("New names that begin with “review”"), True: tr("Every change")}
    title, text = tr("What the registry reviews"), tr("A reviewed command waits for your decision.")
    if picked := await pick(desk, title, text, options, (tr("Set"),), now):
        everything = picked[0]
        await _consult(desk, lambda controls: controls.review_everything(everything))


async def registry_holds(desk: Desk) -> None:
    names = await _consult(desk, lambda controls: controls.names("domain"))
    preferred = desk.subject.name if isinstance(desk.subject, StoredObject) else None
    title, text = (
        tr("The registry changes a domain"),
        tr("It sets its own hold, or lifts it, and tells you why."),
    )
    options = _some(_readable(names), tr("You have no domains."))
    if picked := await pick(desk, title, text, options, (tr("Change"),), preferred):
        name = picked[0]
        await _play(
            desk, lambda controls: controls.toggle_hold(name), tr("Two messages tell of the change")
        )


async def move_clock(desk: Desk) -> None:
    account = desk.account
    text = tr(
        "Transfers are approved by themselves after 5 days. A deleted domain is purged, and an "
        "expired one renewed, after 30."
    )
    leaps = {days: tr_count("{n} day ahead", "{n} days ahead", days) for days in _LEAPS}
    if picked := await pick(desk, tr("Move the clock"), text, leaps, (tr("Move"),)):
        days = picked[0]
        await _play(desk, lambda controls: controls.move_clock(days), "")
        desk.say(tr("At the registry it is now {day}", day=day_text(account.now())))


async def reset(desk: Desk) -> None:
    profile = desk.account.profile
    text = tr("It starts again from its first day, and this profile forgets all that it stored.")
    if await confirm(desk, tr("Reset the practice registry?"), text, tr("Reset"), danger=True):
        desk.switch_to(None)
        await open_profile(desk, await desk.work(reset_practice(desk.workspace, profile)))
