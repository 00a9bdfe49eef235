"""Joining a team with this desk's data, and leaving it with a copy of the team's."""

import asyncio
import uuid
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace

from console.errors import InputError, StoreUnreachable
from console.i18n import tr
from console.safety.verdicts import sent_code_key
from console.store.account import AccountStore
from console.store.database import Database
from console.store.jobs import JobState
from console.store.listing import Listing
from console.store.profiles import Profile, Profiles
from console.store.team.address import describe, read_url
from console.store.team.copying import STAYED, Copy
from console.store.team.membership import Membership
from console.store.team.postgres import Postgres
from console.store.team.profiles import desk_part, without_files
from console.workflows.jobs.table import KINDS
from console.workflows.profiles.connecting import NEXT_PASSWORD, PASSPHRASE, PASSWORD
from console.workflows.workspace import Workspace

_LOGIN = (PASSWORD, PASSPHRASE, NEXT_PASSWORD)
Progress = Callable[[float], None]
Pairs = list[tuple[Profile, Profile]]  # in the source, and in the target


async def join(workspace: Workspace, url: str, password: str, tell: Progress) -> None:
    """For a member, it only takes a new password."""
    address, in_url = read_url(url)
    password, membership = password or in_url, Membership.read(workspace.home)
    if membership and describe(membership.address) != describe(address):
        raise InputError(
            tr("This desk is in the team at {place}.", place=describe(membership.address)),
            tr("Leave that one first."),
        )
    key = Membership(address).password_key(workspace.home)
    password = password or await workspace.secrets.get(key) or ""
    with closing(Postgres(address, lambda: password or None)) as team:
        team.who = workspace.local.who
        await _try(team)
        if membership is None:
            _check_alone(workspace)
            await workspace.close_store()
            own = {} if team.is_read_only else await _bring(workspace, team, tell)
            membership = Membership(address, own, not team.is_read_only)
    if password:
        await workspace.secrets.keep(key, password)
    replace(membership, address=address).save(workspace.home)
    await workspace.close_store()
    workspace.open_store()


async def change_password(workspace: Workspace, password: str) -> None:
    """It is kept only if it works."""
    membership = Membership.read(workspace.home)
    assert membership and workspace.team
    with closing(Postgres(membership.address, lambda: password)) as team:
        await _try(team)
    await workspace.secrets.keep(workspace.team.password_key, password)
    workspace.team.database.try_again()


async def leave(workspace: Workspace, tell: Progress, *, with_copy: bool = True) -> None:
    membership = Membership.read(workspace.home)
    if (team := workspace.team) is None or membership is None:
        raise InputError(tr("This desk is in no team."))
    _check_alone(workspace)
    if with_copy:
        await _try(team.database)
    await asyncio.gather(*(account.disconnect() for account in workspace.accounts()))
    local, has_all_of_ours = workspace.local, membership.has_brought_data

    def take_home() -> tuple[Copy, Pairs]:
        with team.database.snapshot(), local.transaction(durable=True):
            pairs = _paired(team.profiles.shared(), local)
            for theirs, ours in pairs if has_all_of_ours else ():
                Profiles(local).save(replace(theirs, id=ours.id, name=ours.name))
            copy = Copy(team.database, local, _ids(pairs), tell)
            copy.run(replaces_remarks=has_all_of_ours)
        return copy, pairs

    pairs: Pairs = []
    if with_copy:
        copy, pairs = await asyncio.to_thread(take_home)
        await _copy_secrets(workspace, team.database, copy, pairs)
    if has_all_of_ours:
        _give_up_shared_work(local)
    Membership.end(workspace.home)
    for key in (team.password_key, *(old.secret_key(name) for old, _ in pairs for name in _LOGIN)):
        await workspace.secrets.forget(key)
    await workspace.close_store()
    workspace.open_store()


async def _bring(
    workspace: Workspace, team: Postgres, tell: Progress
) -> dict[str, dict[str, object]]:
    def copy_all() -> tuple[Copy, Pairs]:
        with team.transaction(lock="profiles"):
            pairs = _paired(Profiles(workspace.local).all(), team)
        copy = Copy(workspace.local, team, _ids(pairs), tell)
        copy.run()
        team.note_growth()
        return copy, pairs

    copy, pairs = await asyncio.to_thread(copy_all)
    await _copy_secrets(workspace, workspace.local, copy, pairs)
    return {theirs.id: desk_part(ours) for ours, theirs in reversed(pairs)}


async def _try(team: Postgres) -> None:
    try:
        await asyncio.to_thread(team.size)
    except StoreUnreachable as error:
        error.advice = tr("Nothing was changed.")
        raise


def _check_alone(workspace: Workspace) -> None:
    if workspace.local_run.has_company():
        raise InputError(
            tr("Another window or command is at work on this desk's store."), tr("Close it first.")
        )
    if any(account.background.jobs for account in workspace.accounts()):
        raise InputError(tr("A job is at work."), tr("Pause it, or wait until it has ended."))


def _paired(profiles: list[Profile], target: Database) -> Pairs:
    """The target gets a profile for each account that it lacks.

    Under a new id, so that the keyring's entries for the two stores are never confused.
    """
    pairs, held = [], Profiles(target)
    for profile in sorted(
        (item for item in profiles if not item.practice), key=lambda p: p.read_only
    ):
        known = held.all()
        same = [item for item in known if item.account_key == profile.account_key]
        same.sort(key=lambda item: item.name != profile.name)
        if not same:
            name, taken = profile.name, {item.name.casefold() for item in known}
            while name.casefold() in taken:
                name += "+"
            same.append(replace(without_files(profile), id=uuid.uuid4().hex[:12], name=name))
            held.save(same[0])
        pairs.append((profile, same[0]))
    return pairs


def _ids(pairs: Pairs) -> dict[str, str]:
    return {source.id: target.id for source, target in pairs}


async def _copy_secrets(workspace: Workspace, source: Database, copy: Copy, pairs: Pairs) -> None:
    for old, new in pairs:
        names = list(_code_names(AccountStore(source, old.id), copy))
        # One that an earlier membership left in the keyring is the later password.
        is_stale = not source.is_shared and await workspace.secrets.get(new.secret_key(PASSWORD))
        if not await asyncio.to_thread(workspace.profiles.is_trusted, old):
            await workspace.secrets.forget(new.secret_key(PASSWORD))
        elif not is_stale:
            names += [(name, name) for name in _LOGIN]
        for name, renamed in names:
            if secret := await workspace.secrets.get(old.secret_key(name)):
                await workspace.secrets.keep(new.secret_key(renamed), secret)


def _code_names(store: AccountStore, copy: Copy) -> Iterator[tuple[str, str]]:
    for message in store.inbox.rows(Listing(view="everything")):
        if message.has_code and message.id in copy.messages:
            yield f"message/{message.id}", f"message/{copy.messages[message.id]}"
    for entry in store.journal.open_entries():
        yield sent_code_key(entry.id), sent_code_key(copy.new_id("journal", entry.id) or 0)
    for job in store.jobs.all():
        kind, new_id = KINDS[job.kind], copy.new_id("jobs", job.id)
        for row in store.jobs.rows(job.id) if kind.changes else ():
            if kind.keeps_codes or "has_secret" in row.terms:
                yield f"job/{job.id}/{row.position}", f"job/{new_id}/{row.position}"


def _give_up_shared_work(local: Database) -> None:
    """Two stores cannot keep each other from doing the same work twice."""
    for profile in (item for item in Profiles(local).all() if not item.practice):
        store = AccountStore(local, profile.id)
        for job in store.jobs.all():
            if job.state not in (JobState.DONE, JobState.CANCELLED):
                store.jobs.release(job.id, JobState.CANCELLED, STAYED)
        for debt in store.relocks.owed():
            store.relocks.clear(debt.kind, debt.name)
