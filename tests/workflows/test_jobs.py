import pytest

from console.errors import InputError
from console.workflows.jobs.planning import claim, plan_job, reopen_failed


def test_a_retry_does_not_take_a_job_from_another_console(registry, run, open_workspace):
    job_id = run(plan_job(registry, "renew", {"period": (1, "y")}, ["acme.test"]))
    as_it_was_confirmed = registry.jobs.get(job_id)
    other = open_workspace().registry(registry.profile)
    claim(other, other.jobs.get(job_id))
    with pytest.raises(InputError, match="running already"):
        reopen_failed(registry, as_it_was_confirmed)
    assert registry.jobs.get(job_id).run == other.run.id
