"""Actions that play the other parts at the practice registry."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from console.i18n import tr
from console.ui.desk.conditions import is_practice, needs_link
from console.ui.desk.coroutines import Task
from console.ui.desk.desk import Desk
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.practice import tasks
else:
    tasks = LazyModule("console.ui.practice.tasks")


def _for_practice(text: str, run: Callable[[Desk], Task]) -> Spec:
    return Spec(text, run, is_practice, needs_link)


SPECS = {
    "other-requests": _for_practice(
        tr("The other registrar &requests a transfer…"), tasks.other_requests
    ),
    "other-answers": _for_practice(
        tr("The other registrar &answers your request…"), tasks.other_answers
    ),
    "others-code": _for_practice(
        tr("&Get a transfer code from the other registrar…"), tasks.others_code
    ),
    "decide-review": _for_practice(tr("&Decide a pending review…"), tasks.decide_review),
    "choose-reviews": _for_practice(tr("Choose &what is reviewed…"), tasks.choose_reviews),
    "registry-holds": _for_practice(tr("The registry changes a do&main…"), tasks.registry_holds),
    "move-clock": _for_practice(tr("Move the &clock…"), tasks.move_clock),
    "reset-practice": Spec(tr("Reset the practice registry…"), tasks.reset, is_practice),
}
