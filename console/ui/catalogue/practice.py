"""Actions that play the other parts at the practice registry."""

from collections.abc import Callable

from console.i18n import tr
from console.ui import conditions as when
from console.ui.conditions import needs_link
from console.ui.desk import Desk
from console.ui.flows import practice
from console.ui.spec import Spec
from console.ui.tasks import Task


def _for_practice(text: str, run: Callable[[Desk], Task]) -> Spec:
    return Spec(text, run, when.is_practice, needs_link)


SPECS = {
    "other-requests": _for_practice(
        tr("The other registrar &requests a transfer…"), practice.other_requests
    ),
    "other-answers": _for_practice(
        tr("The other registrar &answers your request…"), practice.other_answers
    ),
    "others-code": _for_practice(
        tr("&Get a transfer code from the other registrar…"), practice.others_code
    ),
    "decide-review": _for_practice(tr("&Decide a pending review…"), practice.decide_review),
    "choose-reviews": _for_practice(tr("Choose &what is reviewed…"), practice.choose_reviews),
    "registry-holds": _for_practice(tr("The registry changes a do&main…"), practice.registry_holds),
    "move-clock": _for_practice(tr("Move the &clock…"), practice.move_clock),
    "reset-practice": Spec(tr("Reset the practice registry…"), practice.reset, when.is_practice),
}
