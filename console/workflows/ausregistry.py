"""Planning AusRegistry's commands, and telling from the journal which of them apply."""

from datetime import date, timedelta

from console.epp.domain import Domain, DomainRenew
from console.epp.extensions.arext import PolicyDelete, Undelete, Unrenew
from console.epp.extensions.auext import Eligibility, RegistrantTransfer
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.recall import recall
from console.epp.values import Period
from console.errors import InputError
from console.i18n import tr
from console.store.journal import Entry
from console.workflows.objects import plan_delete
from console.workflows.plans import Plan, plan_of
from console.workflows.registry import Registry

_HISTORY = 100
_A_DAY = timedelta(days=1)


def _took_effect(registry: Registry, domain: Domain) -> list[Entry]:
    entries = registry.journal.history(Kind.DOMAIN, canonical(Kind.DOMAIN, domain.name), _HISTORY)
    return [entry for entry in entries if entry.took_effect]


def how_deleted(registry: Registry, domain: Domain) -> str | None:
    """No status tells a policy deletion from another, so None means that it was not ours."""
    latest = next(iter(_took_effect(registry, domain)), None)
    return latest.intent.verb if latest and latest.intent.deletes else None


def expiry_before_renewal(registry: Registry, domain: Domain) -> date | None:
    """If the present expiry is the work of a renewal in the journal."""
    for entry in _took_effect(registry, domain):
        renewal = recall(entry.intent, entry.request) if entry.intent.verb == "renew" else None
        if isinstance(renewal, DomainRenew) and domain.expires:
            renewed_to = (renewal.period or Period(1)).after(renewal.current_expiry)
            if abs(renewed_to - domain.expires.date()) <= _A_DAY:
                return renewal.current_expiry
    return None


def may_have_been_renewed(registry: Registry, domain: Domain) -> bool:
    if expiry_before_renewal(registry, domain):
        return True
    # By another system, then: that leaves its mark as a change, on a term of over a year.
    if not (domain.updated and domain.created and domain.expires):
        return False
    ours = next(iter(_took_effect(registry, domain)), None)
    is_long = domain.expires > Period(1).after(domain.created) + _A_DAY
    return is_long and not (ours and ours.intent.verb == "unrenew")


def _name_and_expiry(domain: Domain) -> tuple[str, date]:
    if domain.expires is None:
        raise InputError(tr("The registry gives no expiry date for {name}.", name=domain.name))
    return canonical(Kind.DOMAIN, domain.name), domain.expires.date()


def plan_undelete(registry: Registry, domain: Domain, *, policy: bool) -> Plan:
    undelete = Undelete(
        canonical(Kind.DOMAIN, domain.name), "policyUndelete" if policy else "undelete"
    )
    return plan_of(registry, undelete, tr("Undeleted {name}"))


def plan_policy_delete(registry: Registry, domain: Domain, reason: str) -> Plan:
    plan_delete(domain)  # names the hosts in its way
    command = PolicyDelete(canonical(Kind.DOMAIN, domain.name), reason)
    return plan_of(registry, command, tr("Deleted {name} for a breach of policy"))


def plan_unrenew(registry: Registry, domain: Domain) -> Plan:
    return plan_of(registry, Unrenew(*_name_and_expiry(domain)), tr("Unrenewed {name}"))


def plan_registrant_transfer(
    registry: Registry, domain: Domain, period: Period | None, holder: Eligibility, explanation: str
) -> Plan:
    command = RegistrantTransfer(*_name_and_expiry(domain), period, holder, explanation)
    return plan_of(registry, command, tr("{name} has its new registrant"))
