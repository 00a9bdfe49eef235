"""Jobs that follow from a registry's description: its own commands, and its fields of a domain."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from console.epp.domain import Domain
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.national.replies import state_values
from console.epp.results import Refused
from console.errors import InputError
from console.i18n import tr
from console.registries.model import Command
from console.safety.account import Account
from console.safety.fetching import fetch, others_claim
from console.store.jobs import JobRow
from console.workflows.domains import plan_extension_update
from console.workflows.jobs.base import JobKind, Work, performed, skipped
from console.workflows.jobs.changes import changing
from console.workflows.national.answers import change_between, editable_fields
from console.workflows.national.commands import FOR_OTHERS_TOO, issued_code, plan_own_command
from console.workflows.plans.performing import perform
from console.workflows.plans.plan import NothingToChange, Plan

# What a job can do to many domains. Each kind is stored as "own-" and its effect.
_TITLES = {
    "issue-code": tr("Have transfer codes made"),
    "revoke-code": tr("Revoke transfer codes"),
    "schedule-delete": tr("Schedule deletions"),
    "cancel-delete": tr("Take back deletions"),
    "reinstate": tr("Restore"),
    "undo-renew": tr("Undo renewals"),
    "give-away": tr("Give away"),
    "change": tr("The registry's own change"),
}


def commands_for_jobs(account: Account) -> list[Command]:
    """Not those with a secret: a job's settings are stored."""
    return [
        command
        for command in account.features.registry.commands.values()
        if command.about == "domain"
        and command.does in _TITLES
        and not any(item.is_secret for item in command.fields.values())
    ]


def _plan(work: Work, name: str, held: Domain | None = None) -> Plan:
    if not (command := work.account.features.registry.commands.get(work.settings["command"])):
        raise InputError(tr("The registry no longer offers this command."))
    return plan_own_command(work.account, command, name, work.settings["fields"], held)


async def _prepare(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    plans = (_plan(work, row.name) for row in rows)
    both = zip(rows, plans, strict=True)
    return [replace(row, detail="; ".join((plan.summary, *plan.differences))) for row, plan in both]


async def _act(effect: str, work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    (row,), account, held = rows, work.account, None
    try:
        held = (await fetch(account, Kind.DOMAIN, row.name)).response.require(Domain)
    except Refused as refusal:
        if effect not in FOR_OTHERS_TOO or not refusal.is_about_object:
            raise
    if held and effect not in FOR_OTHERS_TOO and (claim := others_claim(account, held)):
        return [skipped(row, claim)]
    result = await perform(account, _plan(work, row.name, held))
    if effect == "issue-code" and (code := await issued_code(account, result)):
        await account.secrets.keep(work.code_key(row), code)
    return [performed(row, result)]


def _draft_fields(work: Work, domain: Domain) -> Plan:
    registry, name = work.account.features.registry, canonical(Kind.DOMAIN, domain.name)
    stored = work.account.store.objects.get(Kind.DOMAIN, name)
    values, lines = change_between(
        editable_fields(registry, Kind.DOMAIN, "update"),
        state_values(stored.response) if stored else {},
        work.settings["fields"],
    )
    if not values:
        raise NothingToChange
    return plan_extension_update(domain, values, *lines)


SET_FIELDS = changing(tr("Set the registry's fields"), _draft_fields, asks_for=("fields",))
KINDS_BY_EFFECT = {
    f"own-{effect}": JobKind(
        title,
        partial(_act, effect),
        _prepare,
        ("command", "fields"),
        verb=effect,
        keeps_codes=effect == "issue-code",
        offered=False,
    )
    for effect, title in _TITLES.items()
}
