"""Quitting."""

from functools import partial

from console.errors import StoreError
from console.i18n import tr, tr_count
from console.safety.account import Account
from console.store.jobs import Job
from console.ui.desk.desk import Desk
from console.ui.forms.confirm import confirm
from console.wording.commands import describe_intent
from console.workflows.jobs.standing import jobs_left_by_quitting
from console.workflows.jobs.table import KINDS
from console.workflows.workspace import Workspace

_PATIENCE_SECONDS = 3


async def may_leave_jobs(desk: Desk) -> bool:
    """Asked before `may_quit`, which pauses them."""
    try:
        left = await desk.bridge.call(partial(_jobs_left, desk.workspace))
    except StoreError:
        return True
    lines = [
        tr(
            "•  Job {n} ({what}) in “{profile}”: {left:,} of {total:,} to do",
            n=job.id,
            what=KINDS[job.kind].title,
            profile=account.profile.name,
            left=job.left,
            total=job.total,
        )
        for account, job in left
    ]
    if not lines:
        return True
    title = tr_count("Quit with an unfinished job?", "Quit with {n} unfinished jobs?", len(lines))
    text = tr(
        "{jobs}\n\nNothing is sent while the console is closed. A job that was started can be "
        "resumed, with nothing done twice; a plan that is still being made is dropped.",
        jobs="\n".join(lines[:5]),
    )
    return await confirm(desk, title, text, tr("Quit"))


def _jobs_left(workspace: Workspace) -> list[tuple[Account, Job]]:
    return [(item, job) for item in workspace.accounts() for job in jobs_left_by_quitting(item)]


async def may_quit(desk: Desk) -> bool:
    """Wait briefly for changes in flight; if some remain, say which and ask."""
    if not desk.workspace.changes_in_flight():
        return True
    desk.say(tr("Waiting for the registry's answer before quitting…"))
    await desk.work(desk.workspace.wait_for_changes(_PATIENCE_SECONDS))
    if not (waiting := desk.workspace.changes_in_flight()):
        return True
    text = tr(
        "No answer has come yet to:\n{what}\n\nIf you quit now, the outcome is unknown until the "
        "next login, when the console asks the registry.",
        what="\n".join(f"•  {describe_intent(intent)}" for intent in waiting[:5]),
    )
    return await confirm(desk, tr("Quit without the answer?"), text, tr("Quit"), danger=True)
