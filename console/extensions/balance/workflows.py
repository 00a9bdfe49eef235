"""Keeping the account's credit up to date."""

from console.extensions.balance.wire import URI, Balance, BalanceInfo
from console.safety.account import Account
from console.workflows.follow_ups import FollowUp


async def _read_credit(account: Account) -> None:
    await account.ask(BalanceInfo())  # the recorder takes the figure from the reply


FOLLOW_UP = FollowUp(URI, _read_credit, Balance, after_payment=True)
