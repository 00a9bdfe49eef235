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


async def run_job(registry, job_id):
    await Runner(registry, registry.jobs.get(job_id), patience=20).run()
    return rows_of(registry, job_id)


async def order(registry, kind, names, **options):
    return await run_job(registry, await plan_job(registry, kind, A_YEAR, names, **options))


def rows_of(registry, job_id):
    return {row.name: row for row in registry.jobs.rows(job_id)}


def outcomes(registry):
    return [entry.outcome for entry in registry.journal.rows(Listing(view="changes", sort="id"))]
