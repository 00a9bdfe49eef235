"""Planning AusRegistry's commands, and telling from the journal which of them apply."""

from datetime import date, timedelta

from console.epp.domain import Domain, DomainRenew
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.recall import recall
from console.epp.values import Period
from console.extensions.arext.wire import PolicyDelete, Undelete, Unrenew
from console.i18n import tr
from console.safety.account import Account
from console.store.journal import Entry
from console.workflows.domains import name_and_expiry
from console.workflows.objects.statuses import plan_delete
from console.workflows.plans.plan import Plan, plan_of

_HISTORY = 100
_A_DAY = timedelta(days=1)


def _took_effect(account: Account, domain: Domain) -> list[Entry]:
    entries = account.store.journal.history(
        Kind.DOMAIN, canonical(Kind.DOMAIN, domain.name), _HISTORY
    )
    return [entry for entry in entries if entry.took_effect]


def how_deleted(account: Account, domain: Domain) -> str | None:
    """No status tells a policy deletion from another, so None means that it was not ours."""
    latest = next(iter(_took_effect(account, domain)), None)
    return latest.intent.verb if latest and latest.intent.deletes else None


def expiry_before_renewal(account: Account, domain: Domain) -> date | None:
    """If the present expiry is the work of a renewal in the journal."""
    for entry in _took_effect(account, domain):
        renewal = recall(entry.intent, entry.request) if entry.intent.verb == "renew" else None
        if isinstance(renewal, DomainRenew) and domain.expires:
            renewed_to = (renewal.period or Period(1)).after(renewal.current_expiry)
            if abs(renewed_to - domain.expires.date()) <= _A_DAY:
                return renewal.current_expiry
    return None


def may_have_been_renewed(account: Account, domain: Domain) -> bool:
    if expiry_before_renewal(account, domain):
        return True
    # By another system, then: that leaves its mark as a change, on a term of over a year.
    if not (domain.updated and domain.created and domain.expires):
        return False
    ours = next(iter(_took_effect(account, domain)), None)
    is_long = domain.expires > Period(1).after(domain.created) + _A_DAY
    return is_long and not (ours and ours.intent.verb == "unrenew")


def plan_undelete(account: Account, domain: Domain, *, policy: bool) -> Plan:
    undelete = Undelete(
        canonical(Kind.DOMAIN, domain.name), "policyUndelete" if policy else "undelete"
    )
    return plan_of(account, undelete, tr("Undeleted {name}"))


def plan_policy_delete(account: Account, domain: Domain, reason: str) -> Plan:
    plan_delete(domain)  # names the hosts in its way
    command = PolicyDelete(canonical(Kind.DOMAIN, domain.name), reason)
    return plan_of(account, command, tr("Deleted {name} for a breach of policy"))


def plan_unrenew(account: Account, domain: Domain) -> Plan:
    return plan_of(account, Unrenew(*name_and_expiry(domain)), tr("Unrenewed {name}"))
