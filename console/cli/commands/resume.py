"""`resume`: settle what an earlier run left in doubt."""

from argparse import Namespace

from console.cli.access import chosen_registry, log_in, opened_workspace
from console.cli.status import Status, printable, say
from console.i18n import tr


async def run(arguments: Namespace) -> Status:
    async with opened_workspace() as workspace:
        registry = chosen_registry(workspace, arguments)
        registry.recorder.adopt_orphans()
        doubts = registry.unknown_outcomes()
        if arguments.yes:
            await log_in(workspace, registry, arguments.password_stdin)  # a login settles them
        else:
            say(tr("Nothing was sent. Add --yes to go on."))
        for doubt in doubts:
            entry = registry.journal.get(doubt.id) or doubt
            print(printable(f"{entry.intent.label}\t{entry.intent.target}\t{entry.outcome}"))
        return Status.UNKNOWN_OUTCOME if registry.unknown_outcomes() else Status.DONE
