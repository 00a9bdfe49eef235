"""AusRegistry's four commands."""

from console.epp.domain import Domain
from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.errors import InputError
from console.extensions.arext.wire import MAX_REASON
from console.extensions.arext.workflows import (
    expiry_before_renewal,
    plan_policy_delete,
    plan_undelete,
    plan_unrenew,
)
from console.i18n import day_text, tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.desk.selection import fresh_response
from console.ui.forms.dialog import Fields
from console.ui.forms.plan_form import PlanForm, PlanReview
from console.ui.widgets.basics import label
from console.ui.widgets.fields import lines
from console.ui.widgets.theme import Tone
from console.workflows.plans.plan import Plan


class _PolicyDeleteForm(PlanForm):
    def __init__(self, desk: Desk, account: Account, domain: Domain) -> None:
        title = tr("Policy-delete {name}", name=to_unicode(domain.name))
        super().__init__(desk, account, title, tr("Delete"), danger=True)
        self._domain = domain
        self._reason = lines(height=5)
        self.add_text(
            tr("For a breach of the registry's policy. Only “Policy undelete” undoes it.")
        )
        fields = Fields()
        fields.add(tr("Reason"), self._reason)
        self.add(fields)
        self._reason.setFocus()

    def draft(self) -> Plan:
        reason = self.read(self._reason, _reason, tr("Give the reason."))
        return plan_policy_delete(self.account, self._domain, reason)


def _reason(typed: str) -> str:
    if len(reason := " ".join(typed.split())) > MAX_REASON:
        raise InputError(tr("The reason has {n:,} characters; the most is 1,000.", n=len(reason)))
    return reason


async def policy_delete(desk: Desk) -> None:
    account, response = await fresh_response(desk, "delete")
    await _PolicyDeleteForm(desk, account, response.require(Domain)).run()


async def undelete(desk: Desk, policy: bool) -> None:
    account, response = await fresh_response(desk, None)
    plan = await desk.bridge.call(
        lambda: plan_undelete(account, response.require(Domain), policy=policy)
    )
    text = tr("The domain comes back as it was before its deletion.")
    await PlanReview(desk, account, plan, text, tr("Undelete")).run()


async def unrenew(desk: Desk) -> None:
    account, response = await fresh_response(desk, "renew")
    domain = response.require(Domain)
    plan = await desk.bridge.call(lambda: plan_unrenew(account, domain))
    assert domain.expires is not None
    before = day_text(domain.expires)
    earlier = await desk.bridge.call(lambda: expiry_before_renewal(account, domain))
    after = tr("As before its last renewal, which was not made here")
    if earlier:
        after = day_text(domain.expires.replace(earlier.year, earlier.month, earlier.day))
    form = PlanReview(
        desk, account, plan, tr("The last renewal is taken back."), tr("Unrenew"), danger=True
    )
    fields = Fields()
    fields.add(tr("Current expiry"), label(before))
    fields.add(tr("New expiry"), label(after, "heading"))
    form.add(fields)
    if done := await form.run():
        row = await desk.bridge.call(lambda: account.store.objects.row(Kind.DOMAIN, done.name))
        if row and row.expires and row.expires != domain.expires:
            report = tr("{done}: it expires on {after}, not {before}")
            desk.say(
                report.format(done=done.message, after=day_text(row.expires), before=before),
                Tone.GOOD,
            )
