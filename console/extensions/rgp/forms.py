"""Restoring a deleted domain, and the report that some registries want."""

from datetime import datetime
from functools import partial

from PySide6.QtWidgets import QCheckBox

from console.epp.domain import Domain
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.extensions.rgp.wire import AWAITS_REPORT, Report, Restore
from console.extensions.rgp.workflows import Past, past_moment, recall
from console.i18n import day_text, moment_text, tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.desk.selection import fresh_response
from console.ui.domains.tasks import renew_domain
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Unfinished
from console.ui.forms.parts import Occasion
from console.ui.forms.plan_form import PlanForm, PlanReview
from console.ui.widgets.basics import Notice, label
from console.ui.widgets.fields import line, lines
from console.ui.widgets.theme import Tone
from console.workflows.plans.plan import Plan, plan_of
from console.workflows.user_input import tidy

# What RFC 3915 has the registrar declare. They go to the registry, so they are not translated.
_STATEMENTS = (
    "We did not restore this name in order to use or sell it, for ourselves or for anyone else.",
    "This report is true as far as we know. We understand that a knowingly false one breaks our "
    "agreement with the registry.",
)


class _ReportForm(PlanForm):
    def __init__(self, desk: Desk, account: Account, domain: Domain, past: Past) -> None:
        title = tr("Restore report for {name}", name=to_unicode(domain.name))
        super().__init__(desk, account, title, tr("Send report"), cancel=tr("Later"), width=760)
        self._name = canonical(Kind.DOMAIN, domain.name)
        self._before, self._after = lines(past.before, height=4), lines(past.now, height=4)
        self._deleted, self._restored = (
            line(moment_text(when, seconds=True) if when else "", tr("A day, or a day and a time"))
            for when in (past.deleted, past.restored)
        )
        self._reason, self._other = line(placeholder=tr("For example: registrant's error")), line()
        self._agreed = QCheckBox(tr("We declare this"))
        fields = Fields()
        fields.add(tr("Before deletion"), self._before)
        fields.add(tr("Now"), self._after)
        fields.add(tr("Deleted"), self._deleted, label(past.deletion_source, "muted"), evenly=True)
        fields.add(tr("Restored"), self._restored, label(past.restore_source, "muted"), evenly=True)
        fields.add(tr("Reason"), self._reason)
        fields.add(tr("Anything else"), self._other)
        fields.explain(" ".join(_STATEMENTS))
        fields.add("", self._agreed)
        self.add(fields)
        self._reason.setFocus()

    def draft(self) -> Plan:
        read_past = partial(past_moment, now=self.account.now())
        deleted = self.read(self._deleted, read_past, tr("Say when it was deleted."))
        restored = self.read(
            self._restored,
            partial(read_past, deleted=deleted),
            tr("Say when the restore was requested."),
        )
        report = Report(
            self._before.toPlainText(),
            self._after.toPlainText(),
            deleted,
            restored,
            self.read(self._reason, tidy, tr("Give the reason for the restore.")),
            _STATEMENTS,
            tidy(self._other.text()) or None,
        )
        if not self._agreed.isChecked():
            raise Unfinished(tr("The registry needs the declaration."))
        return plan_of(self.account, Restore.of(self._name, report), tr("Restored {name}"))


async def restore(desk: Desk) -> None:
    account, info = await fresh_response(desk, None)
    domain = info.require(Domain)
    name = canonical(Kind.DOMAIN, domain.name)
    plan = plan_of(account, Restore.of(name), tr("Asked to restore {name}"))
    text = tr("The domain comes back. Registries charge for this.")
    form = PlanReview(desk, account, plan, text, tr("Restore"))
    form.occasion = Occasion(Kind.DOMAIN, "restore")
    form.add(Notice(await desk.bridge.call(lambda: _what_follows(account, domain))))
    if await form.run():
        stored = await desk.bridge.call(lambda: account.store.objects.get(Kind.DOMAIN, name))
        if stored and stored.response.is_in_stage(AWAITS_REPORT):
            await _report(desk, account, stored.response.require(Domain))
        else:
            await _welcome_back(desk, account, name)


async def report_restore(desk: Desk) -> None:
    account, info = await fresh_response(desk, None)
    await _report(desk, account, info.require(Domain))


def _what_follows(account: Account, domain: Domain) -> str:
    """No registry says beforehand whether it wants a report."""
    deleted = recall(account, domain).deleted
    said = [
        tr(
            "Many registries then want a report within a few days, with your reason and a "
            "declaration. Without it the domain is deleted again, and the fee may be lost."
        ),
        tr("The console fills in the rest, with the deletion on {day}.", day=day_text(deleted))
        if deleted
        else tr("It also needs the day of the deletion, which the console does not know."),
    ]
    if expired := _expired(account, domain):
        said.append(tr("It expired on {day}, so it may need a renewal too.", day=day_text(expired)))
    return "\n\n".join(said)


async def _report(desk: Desk, account: Account, domain: Domain) -> None:
    past = await desk.bridge.call(lambda: recall(account, domain))
    if await _ReportForm(desk, account, domain, past).run():
        await _welcome_back(desk, account, canonical(Kind.DOMAIN, domain.name))
    else:
        text = tr("The restore of {name} still needs its report; it waits on the Overview")
        desk.say(text.format(name=to_unicode(domain.name)), Tone.WARN)


async def _welcome_back(desk: Desk, account: Account, name: str) -> None:
    stored = await desk.bridge.call(lambda: account.store.objects.get(Kind.DOMAIN, name))
    if stored is None or "pendingDelete" in stored.statuses:
        return
    desk.say(tr("Restored {name}", name=stored.title), Tone.GOOD)
    domain = stored.response.require(Domain)
    if expired := _expired(account, domain):
        why = tr("It is restored, but it expired on {day}.", day=day_text(expired))
        await renew_domain(desk, account, domain, why)


def _expired(account: Account, domain: Domain) -> datetime | None:
    return domain.expires if domain.expires and domain.expires < account.now() else None
