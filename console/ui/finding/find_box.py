"""The find box: paste anything, and pick what to do with it."""

from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from console.epp.names import both_forms
from console.epp.namespaces import Kind
from console.i18n import tr, tr_count
from console.records import dataclass
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Dialog
from console.ui.widgets.basics import Notice, named
from console.ui.widgets.fields import line
from console.ui.widgets.icons import icon
from console.ui.widgets.theme import Tone
from console.wording.objects import script_warning
from console.workflows.queries.search import MOST_COUNTED, MOST_NAMES, Findings, find

_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


@dataclass(frozen=True)
class Offer:
    text: str
    deed: Literal["open", "list", "check", "create", "read"]
    kind: Kind
    names: tuple[str, ...]


class FindDialog(Dialog):
    def __init__(self, desk: Desk, account: Account) -> None:
        super().__init__(desk.front(), tr("Find or check"), tr("Go"))
        self._desk = desk
        self._account = account
        self._offers: list[Offer] = []
        self._offers_for = ""
        self._go_when_ready = False
        placeholder = tr("A domain, a list of names, a holder, a name server, a note or a tag")
        self._text = named(line(placeholder=placeholder), tr("Find"))
        self._text.setMaxLength(1_000_000)
        self._list = named(QListWidget(), tr("Offers"))
        self._list.setObjectName("offers")
        self._list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._warning = Notice()
        for widget in (self._text, self._list, self._warning):
            self.add(widget)
        self._text.textChanged.connect(lambda: desk.start(self._search(), self))
        self._list.itemClicked.connect(self.submit)
        self.resize(640, 440)
        self._text.setFocus()

    def chosen(self) -> Offer:
        return self._offers[self._list.currentRow()]

    def submit(self) -> None:
        # Enter may come before the search for the last keystroke has.
        self._go_when_ready = self._offers_for != self._text.text()
        if self._offers and not self._go_when_ready:
            self.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _LIST_KEYS:
            self._list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    async def _search(self) -> None:
        text = self._text.text()
        findings = await self._desk.bridge.call(lambda: find(self._account, text))
        if text != self._text.text():
            return
        self._offers, self._offers_for = (
            _offers(findings, text, self._account.profile.read_only),
            text,
        )
        self._list.clear()
        for offer in self._offers:
            picture = {"check": "search", "list": "search", "create": "add"}.get(
                offer.deed, offer.kind.value
            )
            self._list.addItem(QListWidgetItem(icon(picture), offer.text))
        self._list.setCurrentRow(0)
        self._warning.tell(_warning(findings, bool(self._offers)), Tone.WARN)
        if self._go_when_ready:
            self.submit()


def _offers(findings: Findings, text: str, read_only: bool) -> list[Offer]:
    names = findings.domains
    if len(names) > MOST_NAMES:
        return []
    if len(names) > 1:
        count = len(names)
        return [
            Offer(tr("Check {n:,} names", n=count), "check", Kind.DOMAIN, names),
            Offer(
                tr("Look up {n:,} names, and list those that are yours", n=count),
                "read",
                Kind.DOMAIN,
                names,
            ),
        ]
    offers = []
    for row in findings.known:
        shown = f"{row.title} ({row.name})" if row.kind is Kind.CONTACT else both_forms(row.name)
        offers.append(Offer(tr("Open {name}", name=shown), "open", row.kind, (row.name,)))
    offers[findings.exact : findings.exact] = [
        Offer(_LISTS[kind].format(n=_amount(count)), "list", kind, (text.strip(),))
        for kind, count in findings.counts.items()
        if count > 1
    ]
    typed = {
        Kind.DOMAIN: next(iter(names), None),
        Kind.HOST: findings.host,
        Kind.CONTACT: findings.contact,
    }
    for kind, name in typed.items():
        if name and not findings.holds(kind, name):
            offers += [
                Offer(words.format(name=both_forms(name)), deed, kind, (name,))
                for deed, words in _DEEDS[kind].items()
                if deed != "create" or not read_only
            ]
    return offers


def _amount(count: int) -> str:
    return f"{MOST_COUNTED:,}+" if count > MOST_COUNTED else f"{count:,}"


_LISTS = {
    Kind.DOMAIN: tr("Show all {n} domains that match"),
    Kind.HOST: tr("Show all {n} hosts that match"),
    Kind.CONTACT: tr("Show all {n} contacts that match"),
    Kind.NSSET: tr("Show all {n} name-server sets that match"),
    Kind.KEYSET: tr("Show all {n} key sets that match"),
}
_DEEDS: dict[Kind, dict[Literal["check", "create", "read"], str]] = {
    Kind.DOMAIN: {
        "check": tr("Check {name}"),
        "create": tr("Register {name}"),
        "read": tr("Look up {name} at the registry"),
    },
    Kind.HOST: {"read": tr("Look up the host {name}"), "create": tr("Create the host {name}")},
    Kind.CONTACT: {"read": tr("Look up the contact {name}"), "check": tr("Check the ID {name}")},
}


def _warning(findings: Findings, has_offers: bool) -> str:
    if len(findings.domains) > MOST_NAMES:
        return tr("This takes at most {n:,} names at once.", n=MOST_NAMES)
    lines = [warning for name in findings.domains if (warning := script_warning(name))][:2]
    if findings.problems and (findings.domains or not has_offers):
        count, first = len(findings.problems), findings.problems[0][:200]
        lines.append(tr_count("{first}", "{n} words are no names. {first}", count, first=first))
    return "\n".join(lines)
