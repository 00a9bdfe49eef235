"""What a form's change would do to the DNS, found out while the user types."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from PySide6.QtCore import QTimer

from console.epp.names import to_unicode
from console.i18n import tr
from console.store.dns_checks import Health, Report
from console.ui.forms.confirm import confirm
from console.ui.forms.parts import ExtensibleForm
from console.ui.widgets.badges import HEALTH_TONES
from console.ui.widgets.basics import Notice
from console.ui.widgets.theme import Tone
from console.workflows.dns.delegation import Delegation, Delegations
from console.workflows.dns.lazy import check_intended
from console.workflows.plans.plan import Plan

_ASK_AFTER_MS = 600
_FRESH_FOR = timedelta(minutes=1)
_MOST_LINES = 4
_HEADINGS = {
    Health.OK: tr("DNS check: after this change, {names} will work."),
    Health.UNKNOWN: tr("DNS check: it is unknown whether {names} will work."),
    Health.WARNING: tr("DNS check: {names} will work, with faults."),
    Health.BROKEN: tr("DNS check: after this change, {names} will be off the air."),
}


class DnsAdvice(Notice):
    def __init__(self, form: ExtensibleForm) -> None:
        super().__init__()
        self._form = form
        self._wanted: tuple[Delegation, ...] = ()
        self._checked: tuple[Delegation, ...] = ()
        self._reports: Sequence[Report] = ()
        self._pause = QTimer(form, singleShot=True, interval=_ASK_AFTER_MS)
        self._pause.timeout.connect(lambda: form.desk.start(self._check(), form))

    def follow(self, plan: Plan | None) -> None:
        account = self._form.account
        is_on = plan is not None and account.profile.dns_checks
        self._wanted = Delegations(account).intended(plan) if plan and is_on else ()
        self._pause.stop()
        if self._wanted and self._wanted != self._checked:
            self._pause.start()
        self._show()

    async def allows(self, plan: Plan) -> bool:
        """A fault that was found is looked at again: the user may have had it mended meanwhile."""
        await self._form.desk.glances.once_read(lambda: self.follow(plan))
        self._pause.stop()
        if not self._wanted:
            return True
        oldest = datetime.now(UTC) - _FRESH_FOR
        if self._wanted != self._checked or any(
            report.result is Health.BROKEN or report.at < oldest for report in self._reports
        ):
            await self._check()
        if _worst(self._reports) is not Health.BROKEN:
            return True
        title, text = tr("Take it off the air?"), _describe(self._reports)
        return await confirm(self._form.desk, title, text, tr("Send anyway"), danger=True)

    async def keep(self) -> None:
        """What was intended is now the case."""
        if self._wanted:
            reports, checks = self._reports, self._form.account.store.dns_checks
            await self._form.desk.store(lambda: checks.save(reports))

    async def _check(self) -> None:
        wanted = self._wanted
        reports = await self._form.desk.bridge.run(check_intended(self._form.account, wanted))
        if wanted == self._wanted:
            self._checked, self._reports = wanted, reports
            self._show()

    def _show(self) -> None:
        if not self._wanted:
            self.tell("")
        elif not all(delegation.servers for delegation in self._wanted):
            self.tell(tr("With no name servers, its web site and mail will stop."), Tone.BAD)
        elif self._wanted != self._checked:
            self.tell(tr("DNS check: asking the name servers…"), Tone.PLAIN)
        else:
            self.tell(_describe(self._reports), HEALTH_TONES[_worst(self._reports)])
        if self._wanted:
            QTimer.singleShot(0, self, self._form.grow_to_fit)  # once the text is laid out


def _worst(reports: Sequence[Report]) -> Health:
    return max((report.result for report in reports), key=lambda result: result.rank)


def _describe(reports: Sequence[Report]) -> str:
    result = _worst(reports)
    first, *others = worst = [report for report in reports if report.result is result]
    names = to_unicode(first.name)
    if others:
        names = tr("{name} and {n} more", name=names, n=len(others))
    findings = list(dict.fromkeys(text for report in worst for text in report.findings))
    if result is Health.BROKEN:  # each begins with what the heading says
        findings = list(dict.fromkeys(text for report in worst for text in report.findings[1:]))
    lines = (f"•  {text}" for text in findings[:_MOST_LINES])
    return "\n".join((_HEADINGS[result].format(names=names), *lines))
