"""What each status means, and what it forbids (RFC 5731-5733, "Status Values")."""

from collections.abc import Collection

from console.epp.namespaces import SETS, Kind
from console.i18n import tr
from console.registries.catalogue import catalogue

UPDATE_LOCK = "clientUpdateProhibited"
TRANSFER_LOCK = "clientTransferProhibited"
DELETE_LOCK = "clientDeleteProhibited"
RENEW_LOCK = "clientRenewProhibited"
HOLD = "clientHold"
DELETION_SCHEDULED = "deletionScheduled"  # no status of EPP: descriptions imply it

SETTABLE: dict[Kind, tuple[str, ...]] = {
    Kind.DOMAIN: (TRANSFER_LOCK, UPDATE_LOCK, DELETE_LOCK, RENEW_LOCK, HOLD),
    Kind.HOST: (UPDATE_LOCK, DELETE_LOCK),
    Kind.CONTACT: (TRANSFER_LOCK, UPDATE_LOCK, DELETE_LOCK),
    **dict.fromkeys(SETS, ()),
}

# code: (plain name, explanation)
_WORDS = {
    "ok": (tr("OK"), tr("Nothing is locked or pending.")),
    "inactive": (tr("No name servers"), tr("It does not resolve until it has name servers.")),
    "linked": (tr("In use"), tr("At least one domain uses it.")),
    TRANSFER_LOCK: (tr("Transfer lock"), tr("It cannot move to another registrar.")),
    UPDATE_LOCK: (tr("Update lock"), tr("It cannot be changed until this lock is lifted.")),
    DELETE_LOCK: (tr("Delete lock"), tr("It cannot be deleted.")),
    RENEW_LOCK: (tr("Renew lock"), tr("It cannot be renewed.")),
    HOLD: (tr("On hold"), tr("The registrar took it out of the DNS: web and mail are down.")),
    "serverTransferProhibited": (
        tr("Registry transfer lock"),
        tr("The registry forbids a move to another registrar."),
    ),
    "serverUpdateProhibited": (tr("Registry update lock"), tr("The registry forbids changes.")),
    "serverDeleteProhibited": (tr("Registry delete lock"), tr("The registry forbids deletion.")),
    "serverRenewProhibited": (tr("Registry renew lock"), tr("The registry forbids renewal.")),
    "serverHold": (tr("Registry hold"), tr("The registry took it out of the DNS.")),
    "pendingCreate": (tr("In review"), tr("The registry has yet to approve its creation.")),
    "pendingVerification": (tr("In review"), tr("The registry has yet to verify its creation.")),
    "pendingUpdate": (tr("Change pending"), tr("The registry has yet to approve a change.")),
    "pendingRenew": (tr("Renewal pending"), tr("The registry has yet to approve a renewal.")),
    "pendingTransfer": (tr("Transfer pending"), tr("A move to another registrar is under way.")),
    "pendingDelete": (tr("Being deleted"), tr("It was deleted, and has yet to be purged.")),
    DELETION_SCHEDULED: (tr("To be deleted"), tr("Its deletion is ordered, and still to come.")),
}


def status_name(code: str) -> str:
    return _words_for(code)[0]


def status_explanation(code: str) -> str:
    return _words_for(code)[1]


def _words_for(code: str) -> tuple[str, str]:
    known = _WORDS.get(code) or catalogue().words_for_status(code)
    return known or (code, tr("A status of this registry's own."))


def shown_statuses(codes: Collection[str]) -> list[str]:
    """Some servers send "ok" beside a lock, where its "nothing is locked" would be untrue."""
    is_plain = set(codes) <= {"ok", "linked", "inactive"}
    return [code for code in codes if code != "ok" or is_plain]


def forbidding_status(verb: str, codes: Collection[str]) -> str | None:
    """The status that rules out `verb`. Our own update lock does not: an edit can lift it."""
    candidates = [code for code in sorted(codes) if code.startswith("pending")]
    candidates.append(f"server{verb.title()}Prohibited")
    if verb != "update":
        candidates.append(f"client{verb.title()}Prohibited")
    if verb == "delete":
        candidates.append("linked")
    return next((code for code in candidates if code in codes), None)
