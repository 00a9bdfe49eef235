"""Keeping up with the other desks, and finishing what one of them has left."""

from console.errors import ConsoleError
from console.safety.account import Account
from console.store.jobs import Job
from console.workflows.jobs.running import launch
from console.workflows.jobs.standing import is_interrupted
from console.workflows.jobs.table import KINDS
from console.workflows.profiles.connecting import tidy_up
from console.workflows.workspace import Workspace


def follow_profiles(workspace: Workspace) -> list[Account]:
    """Returns the accounts that a colleague has removed."""
    profiles = {profile.id: profile for profile in workspace.profiles.all()}
    gone = [account for account in workspace.accounts() if account.profile.id not in profiles]
    for account in workspace.accounts():
        if account in gone:
            workspace.drop_account(account.profile)
        elif account.profile != profiles[account.profile.id]:
            account.profile = profiles[account.profile.id]
    return gone


async def take_over_soon(account: Account) -> None:
    account.background.spawn(_take_over(account))


async def _take_over(account: Account) -> None:
    """The doubts and the jobs of runs that have died, our own former ones too."""
    background = account.background
    ours, background.cut_off = background.cut_off, {}
    try:
        await tidy_up(account)
        for job in reversed(account.store.jobs.all()):
            if (end := ours.get(job.id)) and is_interrupted(account, job):
                account.store.jobs.release(job.id, end)
            elif job.id not in background.jobs and _is_left_to_us(account, job, job.id in ours):
                await launch(account, job.id, if_free=True)
    except ConsoleError:
        background.cut_off |= ours
        raise


def _is_left_to_us(account: Account, job: Job, was_ours: bool) -> bool:
    """One that was left by quitting has no run, and waits for a person."""
    if not is_interrupted(account, job) or (KINDS[job.kind].changes and account.profile.read_only):
        return False
    return was_ours or bool(job.run and not _needs_its_desk(account, job))


def _needs_its_desk(account: Account, job: Job) -> bool:
    """For the keyring that has its codes."""
    kind = KINDS[job.kind]
    rows = account.store.jobs.rows(job.id) if kind.changes else ()
    return kind.keeps_codes or any("has_secret" in row.terms for row in rows)
