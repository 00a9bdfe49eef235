"""`journal`: every exchange, oldest first."""

import json
from argparse import Namespace

from console.cli.access import chosen_account, opened_workspace
from console.cli.status import Status, printable
from console.wording.replies import plain

_IN_A_LINE = ("sent", "command", "object", "code", "outcome")


async def run(arguments: Namespace) -> Status:
    async with opened_workspace() as workspace:
        account = chosen_account(workspace, arguments)
        if not account.store.database.is_read_only:
            account.recorder.adopt_orphans()
        for entry in account.store.journal.oldest_first():
            fields = {
                "id": entry.id,
                "sent": plain(entry.sent),
                "command": entry.intent.label,
                "object": entry.intent.target or None,
                "outcome": entry.outcome,
                "code": entry.code,
                "note": entry.note,
                "charge": entry.charge or None,
                "seconds": entry.seconds,
                "client_trid": entry.client_trid,
                "server_trid": entry.server_trid,
                "request": entry.request,
                "response": entry.reply,
            }
            line = "\t".join(str(fields[key] or "") for key in _IN_A_LINE)
            print(json.dumps(fields) if arguments.json else printable(line))
    return Status.DONE
