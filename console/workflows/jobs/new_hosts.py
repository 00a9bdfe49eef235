"""The hosts that a job will create, and the known names that may have been meant."""

import re
import string
from collections.abc import Iterator
from difflib import SequenceMatcher

from console.epp.domain import NameServer
from console.epp.host import HostCreate
from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.errors import InputError
from console.i18n import tr
from console.safety.account import Account
from console.workflows import user_input
from console.workflows.jobs.base import Settings
from console.workflows.plans.plan import Plan
from console.workflows.queries.availability import check

_LETTERS = string.ascii_lowercase + string.digits + "-."
_NEIGHBOURS = 200
_MOST_SLIPS = 2


def named_servers(settings: Settings) -> tuple[NameServer, ...]:
    return user_input.nameservers(settings.get("nameservers", ""))


async def with_findings(account: Account, settings: Settings) -> Settings:
    names = [server.name for server in named_servers(settings)]
    if account.features.hosts:
        answers = await check(account, Kind.HOST, names)
        strange = new = [name for name in names if answers[name].available]
    else:  # any name is taken, so a slip shows only in that no domain has it
        known = account.store.hosts.among(names)
        strange, new = [name for name in names if name not in known], []
    not_meant = {*names, settings.get("old", "")}
    near = {name: match for name in strange if (match := near_match(account, name, not_meant))}
    return {**settings, "new_hosts": new, "near_matches": near}


def near_match(account: Account, name: str, not_meant: set[str]) -> str | None:
    hosts = account.store.hosts
    known = hosts.among(_one_slip_from(name))
    known.update(hosts.starting_with(name[: len(name) // 2], _NEIGHBOURS))
    # ns3 beside ns1 is another server, and no slip.
    others = (other for other in known - not_meant if _unnumbered(other) != _unnumbered(name))
    slips, nearest = min(((_slips(name, other), other) for other in others), default=(0, None))
    return nearest if slips <= _MOST_SLIPS else None


def _one_slip_from(name: str) -> Iterator[str]:
    for head, tail in ((name[:cut], name[cut:]) for cut in range(len(name) + 1)):
        yield head + tail[1:]
        yield head + tail[:2][::-1] + tail[2:]
        yield from (head + letter + rest for letter in _LETTERS for rest in (tail, tail[1:]))


def _slips(one: str, other: str) -> int:
    alike = sum(block.size for block in SequenceMatcher(None, one, other).get_matching_blocks())
    return max(len(one), len(other)) - alike


def _unnumbered(name: str) -> str:
    return re.sub(r"\d+", "0", name)


def describe_findings(settings: Settings) -> str:
    new, near = settings.get("new_hosts", ()), settings.get("near_matches", {})
    lines = []
    for name in dict.fromkeys((*new, *near)):
        line = (
            tr("The registry has no host {name}: this job will create it.", name=to_unicode(name))
            if name in new
            else tr("None of your domains is known to use {name}.", name=to_unicode(name))
        )
        if name in near:
            line = tr("{finding} Did you mean {name}?", finding=line, name=to_unicode(near[name]))
        lines.append(line)
    return "\n".join(lines)


def with_near_match(settings: Settings, typed: str) -> Settings:
    meant = settings["near_matches"][typed]
    lines = (
        " ".join((meant if server.name == typed else server.name, *server.addresses))
        for server in named_servers(settings)
    )
    return {**settings, "nameservers": "\n".join(lines)}


def as_announced(settings: Settings, plan: Plan) -> Plan:
    """Jobs of the first release announce nothing, and create whatever is missing."""
    for command in (step.command for step in plan.steps if "new_hosts" in settings):
        if isinstance(command, HostCreate) and command.name not in settings["new_hosts"]:
            raise InputError(
                tr(
                    "The registry has no host {name} now, and the plan did not say that it "
                    "would be created.",
                    name=to_unicode(command.name),
                )
            )
    return plan
