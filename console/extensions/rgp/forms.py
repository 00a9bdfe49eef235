"""Restoring a deleted domain, and the report that some registries want."""

from dataclasses import replace
from datetime import UTC

from PySide6.QtWidgets import QCheckBox

from console.epp.domain import Domain
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.reply import read_stored_response
from console.extensions.rgp.wire import AWAITS_REPORT, Report, Restore
from console.i18n import tr
from console.safety.account import Account
from console.store.journal import Entry
from console.ui.desk.desk import Desk
from console.ui.desk.selection import fresh_response
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Unfinished
from console.ui.forms.parts import Occasion
from console.ui.forms.plan_form import PlanForm, PlanReview
from console.ui.widgets.fields import line, lines
from console.ui.widgets.theme import Tone
from console.wording.differences import FIELDS, values_of
from console.workflows.plans.plan import Plan, plan_of
from console.workflows.user_input import moment, tidy

# What RFC 3915 has the registrar declare. They go to the registry, so they are not translated.
_STATEMENTS = (
    "We did not restore this name in order to use or sell it, for ourselves or for anyone else.",
    "This report is true as far as we know. We understand that a knowingly false one breaks our "
    "agreement with the registry.",
)


def _record(domain: Domain) -> str:
    return "\n".join(
        f"{FIELDS[field]}: {text}" for field, text in values_of(domain).items() if text
    )


def _record_before(account: Account, deletion: Entry | None, now: Domain) -> str:
    """Where we did not see it then, today's record, less the statuses that the deletion brought."""
    reading = account.store.journal.reading_before(deletion) if deletion else None
    then = read_stored_response(reading.reply).find(Domain) if reading else None
    return _record(then or replace(now, statuses=()))


class _ReportForm(PlanForm):
    def __init__(self, desk: Desk, account: Account, domain: Domain) -> None:
        title = tr("Restore report for {name}", name=to_unicode(domain.name))
        super().__init__(desk, account, title, tr("Send report"), width=680)
        self._name = canonical(Kind.DOMAIN, domain.name)
        history = account.store.journal.history(Kind.DOMAIN, self._name, 100)
        deletion = next((entry for entry in history if entry.intent.deletes), None)
        deleted = deletion.sent if deletion else None
        restored = next((e.sent for e in history if e.intent.verb == "restore"), domain.updated)
        self._before = lines(_record_before(account, deletion, domain), height=4)
        self._after = lines(_record(domain), height=4)
        self._deleted, self._restored = (
            line(f"{when.astimezone(UTC):%Y-%m-%d %H:%M}" if when else "", "2030-01-31 14:05")
            for when in (deleted, restored)
        )
        self._reason, self._other = line(placeholder=tr("For example: registrant's error")), line()
        self._agreed = QCheckBox(tr("We declare this"))
        fields = Fields()
        fields.add(tr("Before deletion"), self._before)
        fields.add(tr("Now"), self._after)
        fields.add(tr("Deleted (UTC)"), self._deleted)
        fields.add(tr("Restored (UTC)"), self._restored)
        fields.add(tr("Reason"), self._reason)
        fields.add(tr("Anything else"), self._other)
        fields.explain(" ".join(_STATEMENTS))
        fields.add("", self._agreed)
        self.add(fields)
        self._reason.setFocus()

    def draft(self) -> Plan:
        report = Report(
            self._before.toPlainText(),
            self._after.toPlainText(),
            self.read(self._deleted, moment, tr("Say when it was deleted.")),
            self.read(self._restored, moment, tr("Say when the restore was requested.")),
            self.read(self._reason, tidy, tr("Give the reason for the restore.")),
            _STATEMENTS,
            tidy(self._other.text()) or None,
        )
        if not self._agreed.isChecked():
            raise Unfinished(tr("The registry needs the declaration."))
        return plan_of(self.account, Restore.of(self._name, report), tr("Restored {name}"))


async def restore(desk: Desk) -> None:
    account, info = await fresh_response(desk, None)
    name = canonical(Kind.DOMAIN, info.require(Domain).name)
    plan = plan_of(account, Restore.of(name), tr("Asked to restore {name}"))
    form = PlanReview(
        desk,
        account,
        plan,
        tr("The domain comes back. Registries charge for this."),
        tr("Restore"),
    )
    form.occasion = Occasion(Kind.DOMAIN, "restore")
    if await form.run():
        stored = account.store.objects.get(Kind.DOMAIN, name)
        if stored and stored.response.is_in_stage(AWAITS_REPORT):
            await _ReportForm(desk, account, stored.response.require(Domain)).run()
        elif stored and "pendingDelete" not in stored.statuses:
            desk.say(tr("Restored {name}", name=stored.title), Tone.GOOD)


async def report_restore(desk: Desk) -> None:
    account, info = await fresh_response(desk, None)
    await _ReportForm(desk, account, info.require(Domain)).run()
