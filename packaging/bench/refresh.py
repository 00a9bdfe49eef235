"""A first refresh, and one that finds nothing changed. With no pool given, one by epptools."""

import asyncio
import json
import sys
import time

import fixtures

from console.epp.domain import DomainInfo
from console.garbage import collect_seldom
from console.paths import home
from console.safety.account import Account
from console.store.jobs import RowState
from console.store.listing import Listing
from console.store.objects import Remarks
from console.store.profiles import Profile
from console.workflows.jobs.planning import names_in, plan_job
from console.workflows.jobs.running import Runner
from console.workflows.profiles.connecting import connect
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.workspace import Workspace

BASE = Profile("Bench", "127.0.0.1", "practice")


async def by_console(reach: str, names: list[str], *pool: int) -> dict[str, float]:
    workspace = Workspace(home())
    workspace.profiles.save(profile := fixtures.profile_for(reach, BASE, *pool))
    account = workspace.account(profile)
    account.store.objects.add_domains(dict.fromkeys(names, Remarks()))
    await connect(workspace, account, TypedSecrets(fixtures.PASSWORD))
    # As many at once as open every connection: the line's limit is that of all of them.
    await asyncio.gather(*(account.query(DomainInfo(name)) for name in names[: profile.lanes]))
    collect_seldom()  # as the program does
    first = await rate_of_refresh(account, len(names))
    size = workspace.database.size()
    again = await rate_of_refresh(account, len(names))
    growth = workspace.database.size() - size
    await workspace.close()
    return {"first": first, "again": again, "bytes": growth / len(names)}


async def rate_of_refresh(account: Account, count: int) -> float:
    names = list(names_in(account, Listing(limit=count)))
    job = account.store.jobs.get(await plan_job(account, "refresh", {}, names))
    assert job is not None
    started = time.perf_counter()
    await Runner(account, job, patience=5).run()
    seconds = time.perf_counter() - started
    assert account.store.jobs.all()[0].counts[RowState.DONE] == len(names)
    return len(names) / seconds


def by_epptools(reach: str, names: list[str]) -> dict[str, float]:
    from epptools import Client, Config

    profile = fixtures.profile_for(reach, BASE, 1, 1)
    config = Config(
        host=profile.host,
        port=profile.port,
        clid=profile.client_id,
        password=fixtures.PASSWORD,
        ca_file=profile.ca_file,
    )
    client = Client.connect_and_login(config)
    started = time.perf_counter()
    for name in names:
        assert client.domain.info(name).value("exDate")
    return {"first": len(names) / (time.perf_counter() - started)}


if __name__ == "__main__":
    reach, count, *pool = sys.argv[1:]
    names = list(fixtures.names(int(count)))
    figures = (
        asyncio.run(by_console(reach, names, *map(int, pool)))
        if pool
        else by_epptools(reach, names)
    )
    print(json.dumps(figures))
