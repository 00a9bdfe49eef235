"""Transfer codes: making them, and reading them back."""

import secrets
import string

from console.epp.command import Action
from console.epp.contact import Contact, ContactDetails, ContactUpdate
from console.epp.domain import DomainUpdate
from console.epp.masking import Masked
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.sets import SetUpdate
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
    code = _code_in(account, kind, answer.frame) if getattr(info, "transfer_code", None) else ""
    if not code.strip("*"):
        return None
    if verb:
        account.store.history.note_codes(kind, [name], verb)
    return code


def _code_in(account: Account, kind: Kind, frame: Masked) -> str:
    """A registry that has a place of its own for the code keeps another in the standard one."""
    fields = account.features.registry.description.fields_of(kind, "info")
    steps = [item.path.steps[-1] for item in fields if item.kind == "code" and item.path]
    own = (
        secret
        for secret, tag in zip(frame.secrets, frame.holders, strict=True)
        if any(step.name in tag and all(text in tag for _, text in step.tests) for step in steps)
    )
    return next(own, next(iter(frame.secrets), ""))


def plan_new_code(account: Account, info: ObjectInfo, code: str) -> Plan:
    name = canonical(info.kind, info.name)
    update: Action = DomainUpdate(name, auth_info=AuthInfo(code))
    if info.kind.is_set:
        update = SetUpdate(info.kind, name, auth_info=AuthInfo(code))
    elif isinstance(info, Contact):
        kept = ContactDetails(disclosure=restated(account, info))
        update = ContactUpdate(name, change=kept, auth_info=AuthInfo(code))
    return Plan(
        tr("Give {name} a new transfer code", name=to_unicode(name)),
        tr("{name} has a new transfer code", name=to_unicode(name)),
        (Step(update, info),),
        (tr("Replace the transfer code; the old one stops working"),),
    )
