"""Commands, periods and transfers in the words that staff read."""

from dataclasses import replace

from console.epp.extending import extension_verb
from console.epp.intent import Intent
from console.epp.names import to_unicode
from console.epp.national.effects import EFFECTS
from console.i18n import tr
from console.registries.catalogue import catalogue
from console.store.journal import Outcome

_VERBS = {
    "check": tr("Check {name}"),
    "info": tr("Read {name}"),
    "create": tr("Create {name}"),
    "update": tr("Change {name}"),
    "renew": tr("Renew {name}"),
    "delete": tr("Delete {name}"),
    "transfer-request": tr("Request the transfer of {name}"),
    "transfer-query": tr("Ask about the transfer of {name}"),
    "transfer-approve": tr("Approve the transfer of {name}"),
    "transfer-reject": tr("Reject the transfer of {name}"),
    "transfer-cancel": tr("Cancel the transfer of {name}"),
    "poll-req": tr("Look for messages"),
    "poll-ack": tr("Acknowledge message {name}"),
    "change-password": tr("Change the password"),
    "unrecognised": tr("Send a frame that the console does not recognise"),
}
_OUTCOMES = {
    Outcome.SENT: tr("Waiting"),
    Outcome.ANSWERED: tr("Answered"),
    Outcome.NO_ANSWER: tr("No answer"),
    Outcome.REFUSED: tr("Refused"),
    Outcome.PENDING: tr("Pending"),
    Outcome.UNKNOWN: tr("Outcome unknown"),
    Outcome.APPLIED: tr("Applied"),
    Outcome.NOT_APPLIED: tr("Not applied"),
}
_TRANSFER_STATUSES = {
    "pending": tr("Pending"),
    "clientapproved": tr("Approved"),
    "serverapproved": tr("Approved by the registry"),
    "clientrejected": tr("Rejected"),
    "clientcancelled": tr("Cancelled"),
    "servercancelled": tr("Cancelled by the registry"),
    "ended": tr("Ended"),
    "offered": tr("Offered to you"),
    "released": tr("Offered to them"),
}
ROLES = {
    "registrant": tr("Registrant"),
    "admin": tr("Admin contact"),
    "tech": tr("Technical contact"),
    "billing": tr("Billing contact"),
}


def describe_intent(intent: Intent) -> str:
    name = to_unicode(intent.target)
    if intent.verb in EFFECTS and intent.kind is None:
        is_case = intent.verb in ("take-over", "decline")
        name = tr("case {id}", id=name) if is_case else name or tr("what the frame names")
    verb = EFFECTS.get(intent.verb) or extension_verb(intent.verb)
    template = verb.wording if verb else _VERBS.get(intent.verb)
    return template.format(name=name) if template else f"{intent.label} {name}".strip()


def describe_verb(intent: Intent) -> str:
    """Where the object goes without saying."""
    return describe_intent(replace(intent, target="")).strip().removesuffix(tr(" of"))


def describe_outcome(outcome: Outcome) -> str:
    return _OUTCOMES[outcome]


def describe_transfer_status(status: str) -> str:
    return _TRANSFER_STATUSES.get(status.lower(), status)


def describe_role(role: str | None) -> str:
    if not role:
        return tr("Contact")
    return ROLES.get(role) or catalogue().words_for_role(role) or role
