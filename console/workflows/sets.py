"""Creating and editing name-server sets and key sets."""

import base64
import re
from collections.abc import Iterable
from typing import TypeVar

from console.epp.domain import NameServer
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.sets import ObjectSet, SetCreate, SetParts, SetUpdate
from console.epp.snapshots import server_items
from console.epp.values import AuthInfo
from console.errors import InputError
from console.i18n import tr
from console.safety.account import Account
from console.wording.objects import describe_key
from console.workflows.plans.plan import NothingToChange, Plan, Step
from console.workflows.user_input import tidy

T = TypeVar("T")

_KEY = re.compile(r"(?:.*DNSKEY\s+)?(\d{1,5})\s+(\d{1,3})\s+(\d{1,3})\s+(\S.*)", re.I | re.A)
_COUNTED = 1000


def read_keys(text: str) -> tuple[str, ...]:
    """DNSKEY records, as dig or a zone file has them."""
    text = re.sub(r"\(([^()]*)\)", lambda block: tidy(block[1]), re.sub(";.*", "", text))
    lines = (line.strip() for line in text.splitlines() if "RRSIG" not in line)
    return tuple(dict.fromkeys(map(_read_key, filter(None, lines))))


def _read_key(line: str) -> str:
    if not (found := _KEY.fullmatch(line)) or int(found[2]) != 3:
        raise InputError(
            tr("“{line}” is no DNSKEY record.", line=line[:60]),
            tr("A key set takes the key itself, not its DS record."),
        )
    key = "".join(found[4].split())
    try:
        base64.b64decode(key, validate=True)
    except ValueError:
        raise InputError(tr("The key is not whole: it is not valid base64.")) from None
    return f"DNSKEY {int(found[1])} 3 {int(found[3])} {key}"


def sharing_warning(account: Account, kind: Kind, name: str) -> str:
    count = len(account.store.objects.domains_using(kind, name, _COUNTED + 1))
    return tr(
        "Editing a set changes every domain that uses it, those of other registrars too. "
        "Of yours, the console knows of {n}.",
        n=f"{_COUNTED:,}+" if count > _COUNTED else f"{count:,}",
    )


def plan_new_set(kind: Kind, name: str, parts: SetParts, code: str) -> Plan:
    return Plan(
        tr("Create the set {name}", name=name),
        tr("Created the set {name}", name=name),
        (Step(SetCreate(kind, name, parts, AuthInfo(code))),),
    )


def plan_set_edit(held: ObjectSet, wanted: SetParts) -> Plan:
    name = canonical(held.kind, held.name)
    old, new = (set(server_items(side.nameservers)) for side in (held, wanted))

    def beyond(one: SetParts, other: SetParts, servers: set[str]) -> SetParts:
        return SetParts(
            tuple(NameServer(host, tuple(ips)) for host, *ips in map(str.split, sorted(servers))),
            _only_in(one.keys, other.keys),
            _only_in(one.contacts, other.contacts),
        )

    add, remove = beyond(wanted, held.parts, new - old), beyond(held.parts, wanted, old - new)
    plan = Plan(
        tr("Change the set {name}", name=name),
        tr("Changed the set {name}", name=name),
        (Step(SetUpdate(held.kind, name, add, remove), held),),
        (
            *(tr("Remove {what}", what=what) for what in _in_words(remove)),
            *(tr("Add {what}", what=what) for what in _in_words(add)),
        ),
    )
    if not plan.differences:
        raise NothingToChange(plan)
    return plan


def _only_in(one: Iterable[T], other: tuple[T, ...]) -> tuple[T, ...]:
    return tuple(item for item in one if item not in other)


def _in_words(parts: SetParts) -> list[str]:
    return [
        *(tr("name server {name}", name=item) for item in server_items(parts.nameservers)),
        *map(describe_key, parts.keys),
        *(tr("technical contact {id}", id=item.id) for item in parts.contacts),
    ]
