"""`poll`: the message queue."""

from argparse import Namespace

from console.cli.access import connected
from console.cli.status import Status, printable, say
from console.i18n import tr
from console.store.inbox import Message
from console.workflows import messages


async def run(arguments: Namespace) -> Status:
    async with connected(arguments) as account:
        if arguments.ack:
            async for message in messages.drain(account, _show_code):
                _print(message)
        elif first := await messages.look(account):
            _print(first)
        say(tr("Messages left in the queue: {n:,}", n=account.queue.waiting))
    return Status.DONE


def _print(message: Message) -> None:
    print(printable(f"{message.queue_id}\t{message.sentence}"), flush=True)


def _show_code(message: Message, code: str) -> None:
    text = tr("Message {id} holds a transfer code, and no keyring can keep it. Note it now: {code}")
    say(text.format(id=message.queue_id, code=code))
