import pytest

from console.errors import InputError
from console.workflows.jobs.planning import plan_job, reopen_failed
from console.workflows.jobs.standing import claim


def test_a_retry_does_not_take_a_job_from_another_console(account, run, open_workspace):
    job_id = run(plan_job(account, "renew", {"period": (1, "y")}, ["acme.test"]))
    as_it_was_confirmed = account.store.jobs.get(job_id)
    other = open_workspace().account(account.profile)
    claim(other, other.store.jobs.get(job_id))
    with pytest.raises(InputError, match="running already"):
        reopen_failed(account, as_it_was_confirmed)
    assert account.store.jobs.get(job_id).run == other.run.id
