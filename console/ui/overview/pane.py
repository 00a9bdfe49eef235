"""What is due, each a click from its list."""

from collections.abc import Callable
from functools import partial
from itertools import starmap

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QPushButton, QSizePolicy

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.i18n import tr, tr_count
from console.safety.account import Account
from console.store.dns_checks import Health
from console.store.jobs import Job
from console.store.journal import Entry
from console.ui.desk.desk import Desk
from console.ui.panes.pane import Pane
from console.ui.panes.rest import LARGE
from console.ui.transfers.cells import deadline, direction, hidden_requests
from console.ui.widgets.badges import Badge, health_badge, outcome_badge
from console.ui.widgets.basics import Notice, card, column, label, restyle, row
from console.ui.widgets.chart import MonthChart, MonthValue
from console.ui.widgets.places import Place
from console.ui.widgets.sheet import Fact, Section, SheetView, section
from console.ui.widgets.theme import Tone
from console.wording.commands import describe_intent
from console.workflows.jobs.table import KINDS
from console.workflows.overview import MOST_LISTED, Due, LooseEnd, what_is_due
from console.workflows.profiles.diagnosis import expiry_warning

# title: (where it leads, its tone when it is not zero)
_CARDS = {
    tr("Expiring in 30 days"): (Place(Kind.DOMAIN, "expiring"), Tone.WARN),
    tr("Open transfers"): (Place("transfers", "all"), Tone.WARN),
    tr("Unread messages"): (Place("messages", "unread"), Tone.PLAIN),
    tr("Pending actions"): (Place("inspector", "pending"), Tone.PLAIN),
    tr("Unknown outcomes"): (Place("inspector", "unknown"), Tone.BAD),
}


class _Card(QPushButton):
    def __init__(self, title: str, on_click: Callable[[], object]) -> None:
        super().__init__()
        self.figure = label("0", "figure")
        self.setProperty("role", "card")
        self.setAccessibleName(title)
        self.setAutoDefault(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._layout = column(
            self.figure, label(title, "muted"), spacing=0, margins=(14, 10, 8, 12)
        )
        self.setLayout(self._layout)
        self.clicked.connect(lambda: on_click())

    def sizeHint(self) -> QSize:
        return self._layout.sizeHint()


class OverviewPane(Pane):
    _domains = 0

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, "overview", tr("Overview"))
        self._summary = label(role="muted")
        self._notice = Notice()
        self._cards = [
            _Card(title, partial(desk.go, place)) for title, (place, _) in _CARDS.items()
        ]
        self._chart = MonthChart(lambda month: desk.go(Place(Kind.DOMAIN, f"month:{month}")))
        self._transfers = SheetView(tr("Transfers by deadline"), self.follow, margin=14)
        self._waiting = SheetView(tr("Waiting for an outcome"), self.follow, margin=14)
        chart = column(
            label(tr("Expiries by month"), "heading"),
            self._chart,
            margins=(14, 12, 14, 8),
        )
        chart.setStretch(1, 1)
        lists = row(
            *(
                card(column(sheet, margins=(2, 2, 2, 2)))
                for sheet in (self._transfers, self._waiting)
            ),
            spacing=12,
        )
        layout = column(
            row(label(self.title, "title"), None, self._summary),
            self._notice,
            row(*self._cards, spacing=12),
            card(chart),
            lists,
            spacing=12,
            margins=(16, 18, 16, 16),
        )
        layout.setStretch(3, 5)
        layout.setStretch(4, 4)
        self.setLayout(layout)

    def reader(self, account: Account) -> Callable[[], Due]:
        return partial(what_is_due, account)

    def is_costly(self, account: Account) -> bool:
        return account.store.database.is_shared and self._domains > LARGE

    def present(self, loaded: Due) -> None:
        account, self._domains = self.desk.account, loaded.domains
        self._summary.setText(tr_count("{n} domain", "{n} domains", loaded.domains))
        self._tell_what_matters(account, loaded)
        counts = (
            loaded.expiring,
            len(loaded.transfers),
            loaded.unread,
            len(loaded.pending),
            len(loaded.unknown),
        )
        for tile, count, (_, tone) in zip(self._cards, counts, _CARDS.values(), strict=True):
            tile.figure.setText(f"{count:,}")
            tile.setAccessibleDescription(f"{count:,}")
            restyle(tile.figure, "ink", tone.value if count else "")
        self._show_chart(loaded)
        transfers = []
        for item in loaded.transfers[:MOST_LISTED]:
            due = deadline(item, account.now())
            when = Badge(due.text or tr("No deadline"), Tone(due.ink or Tone.PLAIN), due.tip)
            place = Place("transfers", "all", (item.kind, item.name))
            transfers.append(
                Fact(when, f"{to_unicode(item.name)} · {direction(item)}", place=place)
            )
        if warning := hidden_requests(loaded.messages_behind):
            transfers.append(Fact("", warning, ink=Tone.WARN))
        self._transfers.show_sections(
            (section(tr("Transfers by deadline"), *transfers, empty=tr("No transfer is open.")),)
        )
        waiting = map(_waiting_fact, (*loaded.unknown, *loaded.pending)[:MOST_LISTED])
        empty = tr("Every command has had its final answer.")
        notices = (
            section(title, *(Fact("", line) for line in lines))
            for title, lines in list(account.notices.items())
        )
        self._waiting.show_sections(
            (
                section(tr("DNS"), *starmap(_dns_fact, loaded.dns_faults.items())),
                *(_loose_end_section(*item) for item in loaded.loose_ends.items()),
                section(tr("Unfinished jobs"), *map(_job_fact, loaded.unfinished[:MOST_LISTED])),
                section(tr("Waiting for an outcome"), *waiting, empty=empty),
                *notices,
            )
        )

    def _tell_what_matters(self, account: Account, due: Due) -> None:
        if failure := account.line.failure:
            self._notice.tell(str(failure), Tone.BAD)
        elif warning := expiry_warning(account.line.certificate_expires):
            self._notice.tell(warning, Tone.WARN)
        elif account.recorder.login_warning:
            self._notice.tell(account.recorder.login_warning, Tone.WARN)
        elif not due.domains and not account.profile.practice:
            self._notice.tell(
                tr(
                    "EPP cannot list your domains. Choose File ▸ Import a list, or drop one on "
                    "this window."
                )
            )
        else:
            self._notice.tell("")

    def _show_chart(self, due: Due) -> None:
        self._chart.show_months(
            [
                MonthValue(month, n, tr_count("{n} domain expires", "{n} domains expire", n))
                for month, n in due.expiries
            ]
        )


def _waiting_fact(entry: Entry) -> Fact:
    place = Place("inspector", entry.outcome.value, entry.id)
    return Fact(outcome_badge(entry.outcome), describe_intent(entry.intent), place=place)


def _loose_end_section(end: LooseEnd, names: tuple[str, ...]) -> Section:
    need = Badge(end.need, Tone.BAD)
    facts = (Fact(need, to_unicode(name), place=Place.of(Kind.DOMAIN, name)) for name in names)
    return section(end.heading, *facts)


def _dns_fact(result: Health, count: int) -> Fact | None:
    text = (
        tr_count("{n} domain is off the air", "{n} domains are off the air", count)
        if result is Health.BROKEN
        else tr_count("{n} domain has faults", "{n} domains have faults", count)
    )
    place = Place(Kind.DOMAIN, f"dns:{result}")
    return Fact(health_badge(result), text, place=place) if count else None


def _job_fact(job: Job) -> Fact:
    left = Badge(tr("{n:,} to do", n=job.left), Tone.WARN)
    title = tr("Job {n}: {what}", n=job.id, what=KINDS[job.kind].title)
    return Fact(left, title, place=Place("jobs", "all", job.id))
