"""From the page of a host or a contact to the job that replaces it."""

from dataclasses import replace

from console.safety.account import Account
from console.store.objects import StoredObject
from console.ui.panes.details import Details


def offering_replacement(account: Account, stored: StoredObject, details: Details) -> Details:
    """While domains use it. The row has room for three buttons, and Statuses is also under More."""
    if not account.store.objects.domains_using(stored.kind, stored.name, 1):
        return details
    others = [key for key in details.buttons if key != "statuses"]
    return replace(details, buttons=(*others[:1], "replace", *others[1:]))
