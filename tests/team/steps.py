from console.epp.namespaces import Kind
from console.store.jobs import JobState
from console.workflows.jobs.planning import plan_job
from console.workflows.jobs.running import Runner
from console.workflows.profiles.connecting import connect
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.queries.objects import read_all

NAME = "acme.example"
A_YEAR = {"period": (1, "y")}


def account_of(workspace):
    return workspace.account(workspace.profiles.named("Trial"))


async def online(workspace, *names):
    await connect(workspace, account := account_of(workspace), TypedSecrets())
    await read_all(account, Kind.DOMAIN, names)
    return account


async def run_job(account, kind, names, settings=A_YEAR):
    job_id = await plan_job(account, kind, settings, names)
    await Runner(account, account.store.jobs.get(job_id), patience=5).run()
    assert account.store.jobs.get(job_id).state is JobState.DONE
    return job_id


def renewable(practice, count):
    plain = (name for name in practice.control("names", "domain") if "xn--" not in name)
    names = [
        name
        for name in plain
        if practice.record(name).statuses.keys() <= {"clientTransferProhibited"}
    ]
    return [name for name in names if name != "tidal-energy.example"][:count]
