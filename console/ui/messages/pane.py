"""The inbox."""

from collections.abc import Sequence
from typing import Any

from console.epp.names import to_unicode
from console.epp.reply import read_stored_response
from console.epp.response import Response, Unparsed
from console.i18n import day_text, moment_text, tr, tr_count
from console.safety.account import Account
from console.store.inbox import Message, Topic
from console.store.listing import Listing
from console.ui.desk.desk import Desk
from console.ui.panes import taken
from console.ui.panes.details import Details, DetailsPanel, extension_sections
from console.ui.panes.listing import ListPane
from console.ui.widgets.badges import Badge
from console.ui.widgets.places import Place
from console.ui.widgets.sheet import Fact, section
from console.ui.widgets.table import Cell, Column
from console.ui.widgets.theme import Tone
from console.wording.objects import KIND_NAMES
from console.wording.times import utc_text

_VIEWS = {
    "all": tr("Inbox"),
    "unread": tr("Unread"),
    Topic.TRANSFER.value: tr("Transfers"),
    Topic.DECISION.value: tr("Pending actions"),
    Topic.NOTICE.value: tr("Notices"),
    "archived": tr("Archived"),
}
_TOPICS = {
    Topic.TRANSFER: tr("Transfer"),
    Topic.DECISION: tr("Pending action"),
    Topic.NOTICE: tr("Notice"),
}
_LONGEST_WORDS = 3000
_IN_QUEUE = Badge(tr("In queue"), Tone.INFO, tr("Not yet acknowledged"))
_COLUMNS = (
    Column(
        tr("Message"),
        "sentence",
        0,
        lambda item: Cell(item.sentence, item.sentence, bold=not item.seen),
    ),
    Column(
        tr("Date"),
        "queued",
        12,
        lambda item: Cell(day_text(item.queued), utc_text(item.queued), "muted"),
    ),
    Column(
        "", "acknowledged", 10, lambda item: Cell(badges=() if item.acknowledged else (_IN_QUEUE,))
    ),
)


class MessagesPane(ListPane):
    selects_first_row = False  # that would mark it as read
    _behind = 0

    def __init__(self, desk: Desk) -> None:
        self._panel = DetailsPanel(desk, self.follow, tr("Select a message to read it."))
        super().__init__(
            desk,
            "messages",
            tr("Messages"),
            views=_views(desk),
            columns=(*_COLUMNS, *taken.columns(desk)),
            tools="look acknowledge-all",
            when_empty=tr(
                "No messages.\n\nThe console looks at the registry's queue by itself while it is "
                "connected, and acknowledges nothing unless you ask."
            ),
            details=self._panel,
        )

    def rows(self, account: Account, listing: Listing) -> Sequence[Message]:
        self._behind = account.queue.count_behind()
        return account.store.inbox.rows(listing)

    def key_of(self, item: Message) -> int:
        return item.id

    def details(self, account: Account, key: int) -> tuple[object, Details | None]:
        message = account.store.inbox.get(key)
        return message, _describe(account, message) if message else None

    def show_details(self, details: Details | None) -> None:
        self._panel.show_details(details)

    def opened(self, item: Message) -> None:
        inbox = self.desk.account.store.inbox
        if not (item.seen or self.desk.account.store.database.is_read_only):
            self.desk.start_reading(self.desk.store(lambda: inbox.mark(item, "seen")), self)

    def present(self, loaded: Any) -> None:
        super().present(loaded)
        behind = self._behind
        text = tr_count(
            "{n} more waits at the registry, which shows a message only when the one before it "
            "is acknowledged.",
            "{n} more wait at the registry, which shows a message only when the one before it "
            "is acknowledged.",
            behind,
        )
        self.toolbar.notice.tell(text if behind else "")


def _views(desk: Desk) -> dict[str, str]:
    """A small window has room for six."""
    mine = taken.views(desk)
    return {
        key: title for key, title in _VIEWS.items() if not (mine and key == Topic.NOTICE)
    } | mine


def _describe(account: Account, message: Message) -> Details:
    kind, name = message.object_kind, message.object_name
    transfer = (
        account.store.transfers.get(kind, name)
        if kind and message.topic is Topic.TRANSFER
        else None
    )
    buttons: tuple[str, ...] = ("unarchive",) if message.archived else ("archive",)
    if not message.acknowledged:
        buttons = ("acknowledge",)
    if transfer and transfer.awaits_us:
        buttons = ("approve", "reject")
    elif not account.store.database.is_shared:
        buttons += ("message-xml",)
    response = read_stored_response(message.frame)
    state = tr("Acknowledged") if message.acknowledged else tr("Still in the registry's queue")
    about = section(
        tr("About"),
        Fact(KIND_NAMES[kind], to_unicode(name), name, Place.of(kind, name)) if kind else None,
        Fact(tr("Transfer"), tr("Show it"), place=Place("transfers", "all", (kind, name)))
        if transfer
        else None,
        Fact(tr("Registry's words"), _registrys_words(message)),
        Fact(tr("Queue"), state),
        Fact(tr("Its code"), _whose_keyring(account, message)),
        taken.fact(message.assignment),
        Fact(tr("Message ID"), message.queue_id),
    )
    return Details(
        _TOPICS[message.topic],
        moment_text(message.queued),
        (section(tr("Message"), Fact("", message.sentence)), *extension_sections(response), about),
        (*buttons, *taken.buttons(account, message.assignment)),
        _warning(response),
    )


def _whose_keyring(account: Account, message: Message) -> str:
    is_told = account.store.database.is_shared and message.code_keeper
    return tr("In the keyring of {who}", who=message.code_keeper) if is_told else ""


def _warning(response: Response) -> str:
    if isinstance(response, Unparsed):
        return tr("The console has not acted on this message. “Show XML” has it as it came.")
    if response.partial:
        return tr("The message is not well-formed XML. “Show XML” has all of it.")
    return ""


def _registrys_words(message: Message) -> str:
    if len(message.text) > _LONGEST_WORDS:
        return tr("{start}… “Show XML” has the rest.", start=message.text[:_LONGEST_WORDS])
    return message.text if message.text != message.sentence else ""
