"""`inbox`: the saved messages, oldest first."""

import json
from argparse import Namespace

from console.cli.access import chosen_account, opened_workspace
from console.cli.status import Status, printable
from console.store.listing import Listing
from console.wording.replies import plain


async def run(arguments: Namespace) -> Status:
    async with opened_workspace() as workspace:
        inbox = chosen_account(workspace, arguments).store.inbox
        for message in inbox.rows(Listing(view="everything", sort="id")):
            fields = {
                "id": message.queue_id,
                "queued": plain(message.queued),
                "text": message.text,
                "sentence": message.sentence,
                "topic": message.topic,
                "object": message.object_name or None,
                "acknowledged": message.acknowledged,
                "frame": message.frame,
            }
            line = f"{message.queue_id}\t{fields['queued']}\t{message.sentence}"
            print(json.dumps(fields) if arguments.json else printable(line))
    return Status.DONE
