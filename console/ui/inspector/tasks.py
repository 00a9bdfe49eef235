"""Actions on an exchange in the inspector."""

from console.epp.document import pretty
from console.i18n import tr, tr_count
from console.safety import settling
from console.store.journal import Entry
from console.ui.desk.desk import Desk
from console.ui.forms.frames import copy_excerpt
from console.ui.forms.pick import pick
from console.ui.widgets.places import Place
from console.wording.commands import describe_intent


def selected(desk: Desk) -> Entry:
    assert isinstance(desk.subject, Entry)
    return desk.subject


def copy_for_support(desk: Desk) -> None:
    copy_excerpt(desk, desk.account, selected(desk))


def open_in_editor(desk: Desk) -> None:
    desk.go(Place("editor", key=pretty(selected(desk).request)))


async def ask_again(desk: Desk) -> None:
    left = len(await desk.work(settling.settle_all(desk.account)))
    desk.say(
        tr_count("{n} outcome is still unknown", "{n} outcomes are still unknown", left)
        if left
        else tr("Every outcome is known")
    )


async def settle_by_hand(desk: Desk) -> None:
    account, entry = desk.account, selected(desk)
    text = tr(
        "{what}: the console cannot tell whether this took effect. Look at the object, or ask the "
        "registry's support, and record what you find. Nothing is sent.",
        what=describe_intent(entry.intent),
    )
    findings = {True: tr("It was applied"), False: tr("It was not applied")}
    if picked := await pick(desk, tr("Settle by hand"), text, findings, (tr("Record"),)):
        await desk.work(settling.settle_by_hand(account, entry, picked[0]))
