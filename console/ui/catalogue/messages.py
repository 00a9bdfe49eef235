"""Actions on the queue and its messages."""

from functools import partial

from console.i18n import tr
from console.store.inbox import Message
from console.ui import conditions as when
from console.ui.conditions import needs_link, needs_writing
from console.ui.flows import messages
from console.ui.spec import Spec

SPECS = {
    "look": Spec(
        tr("&Look for messages"),
        messages.look,
        obstacle=needs_link,
        shortcut="Ctrl+M",
        short=tr("Look now"),
    ),
    "acknowledge-all": Spec(
        tr("&Acknowledge all messages"),
        messages.acknowledge_all,
        obstacle=needs_writing,
        short=tr("Acknowledge all"),
    ),
    "acknowledge": Spec(
        tr("&Acknowledge"),
        messages.acknowledge,
        when.on(Message, lambda item: not item.acknowledged),
        needs_writing,
    ),
    "message-code": Spec(
        tr("Show its code"), messages.reveal_code, when.on(Message, lambda item: item.has_code)
    ),
    "message-xml": Spec(tr("Show XML"), messages.show_xml, when.on(Message)),
    "unread": Spec(
        tr("Mark as unread"),
        partial(messages.mark, flag="seen", value=False),
        when.on(Message, lambda item: item.seen),
    ),
    "archive": Spec(
        tr("Archive"),
        partial(messages.mark, flag="archived", value=True),
        when.on(Message, lambda item: not item.archived),
    ),
    "unarchive": Spec(
        tr("Move to the inbox"),
        partial(messages.mark, flag="archived", value=False),
        when.on(Message, lambda item: item.archived),
    ),
}
