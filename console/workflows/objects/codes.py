"""Transfer codes: making them, and reading them back."""

import secrets
import string

from console.epp.command import Action
from console.epp.contact import Contact, ContactDetails, ContactUpdate
from console.epp.domain import DomainUpdate
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.values import AuthInfo
from console.i18n import tr
from console.safety.account import Account
from console.safety.fetching import fetch
from console.store.history import CodeVerb
from console.store.profiles import Profile
from console.workflows.contacts.disclosure import restated
from console.workflows.plans.plan import Plan, Step

_ALPHANUMERIC = (string.ascii_lowercase, string.ascii_uppercase, string.digits)
# Symbols that survive e-mail, shells and registries' filters.
_WITH_SYMBOLS = (*_ALPHANUMERIC, "-_.+*")
# 24 such characters carry over 140 bits; RFC 9154 asks for 128.
_RULES = {
    "strong": (24, _WITH_SYMBOLS),
    "empty-at-create": (24, _WITH_SYMBOLS),
    "alphanumeric": (24, _ALPHANUMERIC),
    "alphanumeric-16": (16, _ALPHANUMERIC),
}


def new_code(profile: Profile) -> str:
    length, classes = _RULES[profile.code_rule]
    while True:
        code = "".join(secrets.choice("".join(classes)) for _ in range(length))
        # A symbol at either end gets lost in a sentence, or taken for a spreadsheet's formula.
        if code[0].isalpha() and code[-1].isalnum() and all(set(code) & set(c) for c in classes):
            return code


def first_code(profile: Profile) -> str:
    """For a new object. By RFC 9154 a registry may want none until a transfer is due."""
    return "" if profile.code_rule == "empty-at-create" else new_code(profile)


async def reveal_code(
    account: Account, kind: Kind, name: str, verb: CodeVerb | None = "show-code"
) -> str | None:
    """None where the registry keeps only a hash of it, or has none."""
    answer = await fetch(account, kind, name)
    info = answer.response.require(ObjectInfo)
    code = next(iter(answer.frame.secrets), "") if getattr(info, "transfer_code", None) else ""
    if not code.strip("*"):
        return None
    if verb:
        account.store.history.note_codes(kind, [name], verb)
    return code


def plan_new_code(account: Account, info: ObjectInfo, code: str) -> Plan:
    name = canonical(info.kind, info.name)
    update: Action = DomainUpdate(name, auth_info=AuthInfo(code))
    if isinstance(info, Contact):
        kept = ContactDetails(disclosure=restated(account, info))
        update = ContactUpdate(name, change=kept, auth_info=AuthInfo(code))
    return Plan(
        tr("Give {name} a new transfer code", name=to_unicode(name)),
        tr("{name} has a new transfer code", name=to_unicode(name)),
        (Step(update, info),),
        (tr("Replace the transfer code; the old one stops working"),),
    )
