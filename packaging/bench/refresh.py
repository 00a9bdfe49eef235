"""One refresh, timed from the login's answer to the last row. With no pool given, by epptools."""

import asyncio
import json
import sys
import time

import fixtures

from console.paths import home
from console.store.jobs import RowState
from console.store.objects import Remarks
from console.store.profiles import Profile
from console.workflows.jobs.planning import plan_job
from console.workflows.jobs.running import Runner
from console.workflows.profiles.connecting import TypedSecrets, connect
from console.workflows.workspace import Workspace

BASE = Profile("Bench", "127.0.0.1", "practice")


async def by_console(reach: str, names: list[str], connections: int, pipeline: int) -> float:
    workspace = Workspace(home())
    profile, password = fixtures.profile_for(reach, BASE, connections, pipeline)
    workspace.profiles.save(profile)
    account = workspace.account(profile)
    account.store.objects.add_domains(dict.fromkeys(names, Remarks()))
    await connect(workspace, account, TypedSecrets(password))
    job = account.store.jobs.get(await plan_job(account, "refresh", {}, names))
    assert job is not None
    started = time.perf_counter()
    await Runner(account, job, patience=5).run()
    seconds = time.perf_counter() - started
    assert account.store.jobs.all()[0].counts[RowState.DONE] == len(names)
    await workspace.close()
    return seconds


def by_epptools(reach: str, names: list[str]) -> float:
    from epptools import Client, Config

    profile, password = fixtures.profile_for(reach, BASE, 1, 1)
    config = Config(
        host=profile.host,
        port=profile.port,
        clid=profile.client_id,
        password=password,
        ca_file=profile.ca_file,
        client_cert=profile.cert_file,
        client_key=profile.key_file,
    )
    client = Client.connect_and_login(config)
    started = time.perf_counter()
    for name in names:
        assert client.domain.info(name).value("exDate")
    return time.perf_counter() - started


if __name__ == "__main__":
    reach, count, *pool = sys.argv[1:]
    names = list(fixtures.names(int(count)))
    seconds = (
        asyncio.run(by_console(reach, names, *map(int, pool)))
        if pool
        else by_epptools(reach, names)
    )
    print(json.dumps({"rate": len(names) / seconds}))
