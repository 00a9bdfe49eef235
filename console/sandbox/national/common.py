"""What the played registries share."""

from collections.abc import Callable, Sequence

from console.sandbox.records import ContactRecord, DomainRecord, HostRecord
from console.sandbox.seed import OTHER, US
from console.sandbox.state import State
from console.sandbox.wire import Element, Outcome, Refusal, every, local_name, token


def every_domain(state: State) -> list[DomainRecord]:
    names = (name for sponsor in (US, OTHER) for name in state.names("domain", sponsor))
    return [domain for name in names if (domain := state.get(DomainRecord, name))]


def every_contact(state: State) -> list[ContactRecord]:
    """With their addresses in the local form, which alone these registries keep."""
    names = (name for sponsor in (US, OTHER) for name in state.names("contact", sponsor))
    contacts = [contact for name in names if (contact := state.get(ContactRecord, name))]
    for contact in contacts:
        contact.postal = {"loc": next(iter(contact.postal.values()))}
    return contacts


def require_local_form(body: Element) -> None:
    for postal in body.iter("{*}postalInfo"):
        if postal.get("type") != "loc":
            raise Refusal(2306, "Only the local postal form is kept")


def ordered_children(parent: Element | None, order: Sequence[str]) -> dict[str, list[str]]:
    """The texts by name. It stands in for a schema: other names, or another order, are refused."""
    found: dict[str, list[str]] = {}
    position = 0
    for child in () if parent is None else parent:
        if (name := local_name(child)) not in order[position:]:
            raise Refusal(2001, f"<{name}> is not expected here", child)
        position = order.index(name)
        found.setdefault(name, []).append(token(child))
    return found


def drop_from(
    outcome: Outcome, path: str, test: Callable[[Element], object] = lambda part: True
) -> None:
    for part in filter(test, every(outcome.data, path)):
        if (parent := part.getparent()) is not None:
            parent.remove(part)


def hand_over(state: State, domain: DomainRecord, gainer: str, now: float) -> None:
    domain.sponsor, domain.transferred, domain.renewals = gainer, now, []
    domain.statuses = {code: why for code, why in domain.statuses.items() if "client" not in code}
    state.put(domain)
    for name in state.pointing_at(domain, "under"):
        if host := state.get(HostRecord, name):
            host.sponsor, host.transferred = gainer, now
            state.put(host)
