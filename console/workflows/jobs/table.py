"""Every kind of job. The keys are stored, so they never change."""

from console.workflows.jobs import changes, purchases, queries

KINDS = {
    "check": queries.CHECK,
    "refresh": queries.REFRESH,
    "register": purchases.REGISTER,
    "renew": purchases.RENEW,
    "lock": changes.LOCK,
    "unlock": changes.UNLOCK,
    "hold": changes.HOLD,
    "release": changes.RELEASE,
    "nameservers": changes.NAMESERVERS,
    "contacts": changes.CONTACTS,
    "codes": changes.CODES,
    "transfer": purchases.REQUEST,
    "approve": changes.APPROVE,
    "reject": changes.REJECT,
    "delete": changes.DELETE,
}
