"""The way in for the window: the DNS library is loaded when needed, and in the background."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from console.safety.account import Account
from console.store.dns_checks import Report
from console.workflows.dns.delegation import Delegation

if TYPE_CHECKING:
    from console.workflows.dns.checker import Checker
    from console.workflows.dns.published_keys import Offer


def new_checker(account: Account) -> "Checker":
    from console.workflows.dns.checker import Checker

    return Checker(account)


async def check_intended(account: Account, delegations: Iterable[Delegation]) -> list[Report]:
    return await new_checker(account).check_all(delegations)


async def check_now(account: Account, name: str) -> Report:
    return (await new_checker(account).check_stored([name]))[0]


async def fetch_keys(account: Account, name: str, *, takes_ds: bool) -> "Offer":
    return await new_checker(account).published_keys(name, takes_ds=takes_ds)
