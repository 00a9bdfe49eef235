"""Planning a change of registrant."""

from console.epp.domain import Domain
from console.epp.values import Period
from console.extensions.auext.wire import Eligibility, RegistrantTransfer
from console.i18n import tr
from console.safety.account import Account
from console.workflows.domains import name_and_expiry
from console.workflows.plans.plan import Plan, plan_of


def plan_registrant_transfer(
    account: Account, domain: Domain, period: Period | None, holder: Eligibility, explanation: str
) -> Plan:
    command = RegistrantTransfer(*name_and_expiry(domain), period, holder, explanation)
    return plan_of(account, command, tr("{name} has its new registrant"))
