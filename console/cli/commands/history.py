"""`history`: what changed, when and by whom, oldest first."""

import json
from argparse import Namespace

from console.cli.access import chosen_account, opened_workspace
from console.cli.status import Status, printable
from console.epp.namespaces import Kind
from console.store.history import Event, Wanted
from console.wording.history import author, summary
from console.wording.replies import plain
from console.workflows.user_input import domain_name


async def run(arguments: Namespace) -> Status:
    wanted = Wanted()
    if arguments.domain is not None:
        wanted = Wanted(kind=Kind.DOMAIN, name=domain_name(arguments.domain))
    async with opened_workspace() as workspace:
        for event in chosen_account(workspace, arguments).store.history.oldest_first(wanted):
            if event.took_effect:
                print(json.dumps(_fields(event)) if arguments.json else _line(event))
    return Status.DONE


def _line(event: Event) -> str:
    when = plain(event.at.replace(microsecond=0))
    parts = (when, event.name, author(event), summary(event))
    return printable("\t".join(" ".join(part.split()) for part in parts))


def _fields(event: Event) -> dict[str, object]:
    return {
        "when": plain(event.at),
        "object": event.name,
        "kind": event.kind,
        "action": event.verb,
        "who": event.who or None,
        "source": "console" if event.is_ours else "elsewhere",
        "job": event.job,
        "outcome": event.outcome,
        "note": event.note or None,
        "changes": [
            {"field": change.field, "before": change.before, "after": change.after}
            for change in event.changes
        ],
    }
