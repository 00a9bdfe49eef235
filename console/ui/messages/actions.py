"""Actions on the queue and its messages."""

from functools import partial
from typing import TYPE_CHECKING

from console.i18n import tr
from console.store.inbox import Message
from console.ui.desk.conditions import needs_link, needs_writing, on
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.messages import tasks
else:
    tasks = LazyModule("console.ui.messages.tasks")


SPECS = {
    "look": Spec(
        tr("&Look for messages"),
        tasks.look,
        obstacle=needs_link,
        shortcut="Ctrl+M",
        short=tr("Look now"),
    ),
    "acknowledge-all": Spec(
        tr("&Acknowledge all messages"),
        tasks.acknowledge_all,
        obstacle=needs_writing,
        short=tr("Acknowledge all"),
    ),
    "acknowledge": Spec(
        tr("&Acknowledge"),
        tasks.acknowledge,
        on(Message, lambda item: not item.acknowledged),
        needs_writing,
    ),
    "message-code": Spec(
        tr("Show its code"), tasks.reveal_code, on(Message, lambda item: item.has_code)
    ),
    "message-xml": Spec(tr("Show XML"), tasks.show_xml, on(Message)),
    "unread": Spec(
        tr("Mark as unread"),
        partial(tasks.mark, flag="seen", value=False),
        on(Message, lambda item: item.seen),
    ),
    "archive": Spec(
        tr("Archive"),
        partial(tasks.mark, flag="archived", value=True),
        on(Message, lambda item: not item.archived),
    ),
    "unarchive": Spec(
        tr("Move to the inbox"),
        partial(tasks.mark, flag="archived", value=False),
        on(Message, lambda item: item.archived),
    ),
}
