"""Every kind of job. The keys are stored, so they never change."""

from console.workflows.jobs import (
    changes,
    dns_checks,
    edits,
    own_commands,
    purchases,
    putting_back,
    queries,
)

KINDS = {
    "check": queries.CHECK,
    "refresh": queries.REFRESH,
    "dns-check": dns_checks.CHECK_DNS,
    "register": purchases.REGISTER,
    "renew": purchases.RENEW,
    "lock": changes.LOCK,
    "unlock": changes.UNLOCK,
    "hold": changes.HOLD,
    "release": changes.RELEASE,
    "nameservers": edits.SET_SERVERS,
    "add-nameservers": edits.ADD_SERVERS,
    "remove-nameservers": edits.REMOVE_SERVERS,
    "replace-nameserver": edits.REPLACE_SERVER,
    "contacts": edits.SET_CONTACTS,
    "add-contacts": edits.ADD_CONTACTS,
    "remove-contacts": edits.REMOVE_CONTACTS,
    "replace-contact": edits.REPLACE_CONTACT,
    "codes": changes.CODES,
    "transfer": purchases.REQUEST,
    "approve": changes.APPROVE,
    "reject": changes.REJECT,
    "delete": changes.DELETE,
    "put-back": putting_back.PUT_BACK,
    "own-fields": own_commands.SET_FIELDS,
    **own_commands.KINDS_BY_EFFECT,
}
