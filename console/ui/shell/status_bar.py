"""What happened last, and whether the console is waiting for a registry."""

from datetime import UTC, datetime

from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from console.i18n import clock_text, day_text, moment_text, tr
from console.safety.recorder import Funds
from console.ui.desk.desk import Desk
from console.ui.widgets.basics import Link, holding, label, named, restyle, row, tip
from console.ui.widgets.places import Place
from console.ui.widgets.theme import Tone
from console.wording.times import duration_text


class StatusBar(QStatusBar):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._text = named(label(), tr("Status"))
        self._text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._busy = named(QProgressBar(minimum=0, maximum=0, textVisible=False), tr("Working"))
        self._busy.setFixedWidth(80)
        self._latest = Link("", lambda: desk.go(Place("inspector", "all")))
        self._balance = named(label(), tr("Balance"))
        layout = row(
            self._text, self._busy, self._balance, self._latest, spacing=14, margins=(12, 3, 12, 3)
        )
        layout.setStretch(0, 1)
        self.setSizeGripEnabled(False)
        self.addPermanentWidget(holding(layout), 1)
        desk.said.connect(self._tell)
        desk.switched.connect(lambda: self._tell("", Tone.PLAIN))
        desk.refreshed.connect(self._update)
        desk.subject_changed.connect(self._update)
        self._update()

    def _tell(self, text: str, tone: Tone) -> None:
        self._text.setText(" ".join(text.split()))
        self._text.setToolTip(tip(text))
        restyle(self._text, "ink", tone.value)

    def _update(self) -> None:
        self._busy.setVisible(self._desk.working > 0)
        seconds = self._desk.current.recorder.latest_seconds if self._desk.current else None
        funds = self._desk.current.recorder.funds if self._desk.current else None
        self._balance.setText(_funds_text(funds) if funds else "")
        self._latest.setVisible(seconds is not None)
        self._latest.set_text(tr("Last answer in {time}", time=duration_text(seconds)))


def _funds_text(funds: Funds) -> str:
    is_today = day_text(funds.as_of) == day_text(datetime.now(UTC))
    when = clock_text(funds.as_of) if is_today else moment_text(funds.as_of)
    template = (
        tr("Available credit {amount} as of {when}")
        if funds.is_credit
        else tr("Balance {amount} as of {when}")
    )
    return template.format(amount=funds.amount, when=when)
