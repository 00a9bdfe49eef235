"""What a new practice registry holds. The facts are in resources/practice.toml."""

import json
import secrets
import tomllib
from typing import Any

from console.paths import bundled
from console.sandbox import transfers
from console.sandbox.call import Options, add_months, new_code, notify
from console.sandbox.extending import national, practised
from console.sandbox.records import DAY, ContactRecord, DomainRecord, HostRecord, Record
from console.sandbox.state import State

US, OTHER = "practice", "other-registrar"
_IN_ASCII = str.maketrans({"ü": "ue", "ö": "oe", "ß": "ss"})


def practice_facts() -> dict[str, Any]:
    return tomllib.loads(bundled("resources", "practice.toml").read_text("utf-8"))


def seed(state: State, options: Options) -> None:
    facts = practice_facts()
    for account in {US, OTHER} - state.accounts().keys():
        state.set_password(account, secrets.token_hex(8))
    state.erase()
    now = state.now()
    if not options.thin:
        for name, contact in facts["contacts"].items():
            state.put(_contact(state, options, name, contact))
    if not options.host_attributes:
        for name, host in facts["hosts"].items():
            common = _common(state, HostRecord, name, host, now - 900 * DAY)
            state.put(HostRecord(**common, addresses=host.get("addresses", [])))
    notify(state, US, now - 4 * DAY, "Welcome. Nothing that you do here costs money or is real.")
    for name, domain in facts["domains"].items():
        _add_domain(state, options, facts, name, domain)
    notify(state, US, now - DAY / 2, "The registry's support desk closes early on public holidays.")
    if played := national(options):
        played.seed(state)
    state.set_setting("seeded", True)


def _common(
    state: State, record_type: type[Record], name: str, facts: dict[str, Any], created: float
) -> dict[str, Any]:
    sponsor = OTHER if facts.get("other") else US
    return {
        "name": name,
        "roid": state.new_roid(record_type.kind),
        "sponsor": sponsor,
        "creator": sponsor,
        "created": created,
        "statuses": dict.fromkeys(facts.get("statuses", []), "") | facts.get("reasons", {}),
    }


def _contact(state: State, options: Options, name: str, facts: dict[str, Any]) -> ContactRecord:
    address = list(zip(("street", "city", "pc", "cc"), facts["address"], strict=True))
    postal = {"name": facts["name"], "org": facts["org"], "addr": address}
    forms = {"int" if str(postal).isascii() else "loc": postal}
    if options.draft_2001:  # the draft demands the ASCII form
        plain = json.dumps(postal, ensure_ascii=False).translate(_IN_ASCII)
        forms = {"int": json.loads(plain)} | forms
    return ContactRecord(
        **_common(state, ContactRecord, name, facts, state.now() - 900 * DAY),
        code=new_code(),
        postal=forms,
        phones={"voice": [facts["voice"], ""]},
        email=facts["email"],
    )


def _add_domain(
    state: State, options: Options, world: dict[str, Any], name: str, facts: dict[str, Any]
) -> None:
    now = state.now()
    expires = now + facts["days"] * DAY
    created = add_months(expires, -12 * (2 + len(name) % 5 + facts["days"] // 365))
    domain = DomainRecord(
        **_common(state, DomainRecord, name, facts, created), expires=expires, code=new_code()
    )
    for host in world["nameservers"][facts.get("ns", "provider")]:
        is_glue = options.host_attributes and host.endswith(f".{name}")
        domain.nameservers[host] = world["hosts"][host]["addresses"] if is_glue else []
    if not options.thin:
        domain.registrant = facts["holder"]
        desk = facts["holder"] if facts.get("other") else "hostmaster"
        domain.contacts = [["admin", facts["holder"]], ["tech", desk]]
    if "pendingDelete" in domain.statuses:
        domain.deletion = {"purge_at": now + 21 * DAY, "client_trid": None, "server_trid": "PR-0"}
        domain.updated = now - 9 * DAY
    for extension in practised():
        extension.seed(domain, facts)
    state.put(domain)
    if (days := facts.get("asked_for_days_ago")) and not options.registry:
        gainer = US if facts.get("other") else OTHER
        transfers.begin(state, domain, gainer, now - days * DAY, add_months(expires, 12))
