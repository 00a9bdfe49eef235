"""Giving orders below the window, and moving the registry under them."""

import re
from datetime import UTC, datetime

from console.epp.domain import DomainRenew
from console.epp.values import Period
from console.sandbox.call import add_months
from console.sandbox.records import DomainRecord
from console.store.listing import Listing
from console.workflows.jobs.planning import plan_job
from console.workflows.jobs.running import Runner

A_YEAR = {"period": (1, "y")}


def renewal(practice, name="acme.test"):
    expiry = datetime.fromtimestamp(practice.record(name).expires, UTC).date()
    return DomainRenew(name, expiry, Period(1))


def add_a_year(practice, name="acme.test"):
    """On the registry's own thread, as in a scripted reply."""
    record = practice.server.state.get(DomainRecord, name)
    record.expires = add_months(record.expires, 12)
    practice.server.state.put(record)


def rewrite(practice, pattern, replacement, only="infData"):
    practice.rewrite = lambda reply: re.sub(pattern, replacement, reply) if only in reply else reply


async def run_job(account, job_id):
    await Runner(account, account.store.jobs.get(job_id), patience=20).run()
    return rows_of(account, job_id)


async def order(account, kind, names, **options):
    return await run_job(account, await plan_job(account, kind, A_YEAR, names, **options))


def rows_of(account, job_id):
    return {row.name: row for row in account.store.jobs.rows(job_id)}


def outcomes(account):
    return [
        entry.outcome for entry in account.store.journal.rows(Listing(view="changes", sort="id"))
    ]
