"""What extensions ask the registry unbidden: each declares it in its `workflows.py`."""

import contextlib
from collections.abc import Awaitable, Callable, Iterable

from console.epp.national.commands import OwnCommand
from console.epp.response import ExtensionData, Response
from console.epp.results import Refused
from console.errors import ProtocolError
from console.extension_loader import declared
from console.records import dataclass
from console.safety.account import Account


@dataclass(frozen=True)
class FollowUp:
    """It runs when the window connects, and when a message holds `after_message`."""

    uri: str
    ask: Callable[[Account], Awaitable[None]]
    after_message: type[ExtensionData]
    after_payment: bool = False


async def follow_up_login(account: Account) -> None:
    await _run(account, _live(account))
    await _ask_own_questions(account)


async def follow_up_payment(account: Account) -> None:
    await _run(account, (item for item in _live(account) if item.after_payment))
    await _ask_own_questions(account)


async def follow_up_message(account: Account, message: Response) -> None:
    await _run(account, (item for item in _live(account) if message.find(item.after_message)))


def _live(account: Account) -> list[FollowUp]:
    services = account.features.services
    return [item for item in declared("workflows", "FOLLOW_UP", services) if item.uri in services]


async def _run(account: Account, follow_ups: Iterable[FollowUp]) -> None:
    for follow_up in follow_ups:
        with contextlib.suppress(Refused, ProtocolError):
            await follow_up.ask(account)


async def _ask_own_questions(account: Account) -> None:
    """The recorder takes the account's credit from their answers."""
    registry = account.features.registry
    for command in registry.commands.values():
        if command.after_login and command.is_query:
            with contextlib.suppress(Refused, ProtocolError):
                await account.ask(OwnCommand(registry, command))
