"""AusRegistry's four commands."""

from functools import partial

from console.epp.domain import Domain
from console.epp.extensions.arext import MAX_REASON, URI
from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.epp.statuses import forbidding_status
from console.errors import InputError
from console.i18n import day_text, tr
from console.ui.conditions import needs_allowed, needs_writing, on_ours_with
from console.ui.desk import Desk
from console.ui.dialogs.base import Fields
from console.ui.dialogs.plan_form import PlanForm, PlanReview
from console.ui.flows.objects import fresh_response, selected
from console.ui.spec import Spec
from console.ui.theme import Tone
from console.ui.widgets.basics import label
from console.ui.widgets.fields import lines
from console.ui.words import status_in_the_way
from console.workflows import ausregistry
from console.workflows.plans import Plan
from console.workflows.registry import Registry


class _PolicyDeleteForm(PlanForm):
    def __init__(self, desk: Desk, registry: Registry, domain: Domain) -> None:
        title = tr("Policy-delete {name}", name=to_unicode(domain.name))
        super().__init__(desk, registry, title, tr("Delete"), danger=True)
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
        return ausregistry.plan_policy_delete(self.registry, self._domain, reason)


def _reason(typed: str) -> str:
    if len(reason := " ".join(typed.split())) > MAX_REASON:
        raise InputError(tr("The reason has {n:,} characters; the most is 1,000.", n=len(reason)))
    return reason


async def _policy_delete(desk: Desk) -> None:
    registry, response = await fresh_response(desk, "delete")
    await _PolicyDeleteForm(desk, registry, response.require(Domain)).run()


async def _undelete(desk: Desk, policy: bool) -> None:
    registry, response = await fresh_response(desk, None)
    plan = ausregistry.plan_undelete(registry, response.require(Domain), policy=policy)
    text = tr("The domain comes back as it was before its deletion.")
    await PlanReview(desk, registry, plan, text, tr("Undelete")).run()


async def _unrenew(desk: Desk) -> None:
    registry, response = await fresh_response(desk, "renew")
    domain = response.require(Domain)
    plan = ausregistry.plan_unrenew(registry, domain)
    assert domain.expires is not None
    before, earlier = day_text(domain.expires), ausregistry.expiry_before_renewal(registry, domain)
    after = tr("As before its last renewal, which was not made here")
    if earlier:
        after = day_text(domain.expires.replace(earlier.year, earlier.month, earlier.day))
    form = PlanReview(
        desk, registry, plan, tr("The last renewal is taken back."), tr("Unrenew"), danger=True
    )
    fields = Fields()
    fields.add(tr("Current expiry"), label(before))
    fields.add(tr("New expiry"), label(after, "heading"))
    form.add(fields)
    if done := await form.run():
        row = registry.objects.row(Kind.DOMAIN, done.name)
        if row and row.expires and row.expires != domain.expires:
            report = tr("{done}: it expires on {after}, not {before}")
            desk.say(
                report.format(done=done.message, after=day_text(row.expires), before=before),
                Tone.GOOD,
            )


def _cannot_undelete(desk: Desk, policy: bool) -> str | None:
    domain = selected(desk).response.require(Domain)
    if "pendingDelete" not in domain.status_codes:
        return tr("The domain is not deleted.")
    verb = ausregistry.how_deleted(desk.registry, domain)
    if verb and (verb == "policyDelete") != policy:
        return tr("It was an ordinary deletion.") if policy else tr("It was a policy deletion.")
    return needs_writing(desk)


def _cannot_unrenew(desk: Desk) -> str | None:
    domain = selected(desk).response.require(Domain)
    if status := forbidding_status("renew", domain.status_codes):
        return status_in_the_way(status)
    if not ausregistry.may_have_been_renewed(desk.registry, domain):
        return tr("There is no renewal to take back.")
    return needs_writing(desk)


_OFFERED = on_ours_with(URI, Kind.DOMAIN)
SPECS = {
    "unrenew": Spec(tr("Unrenew…"), _unrenew, _OFFERED, _cannot_unrenew),
    "undelete": Spec(
        tr("Undelete…"),
        partial(_undelete, policy=False),
        _OFFERED,
        partial(_cannot_undelete, policy=False),
    ),
    "policy-delete": Spec(tr("Policy delete…"), _policy_delete, _OFFERED, needs_allowed("delete")),
    "policy-undelete": Spec(
        tr("Policy undelete…"),
        partial(_undelete, policy=True),
        _OFFERED,
        partial(_cannot_undelete, policy=True),
    ),
}
