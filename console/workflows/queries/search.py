"""Making sense of whatever is pasted into the find box."""

import contextlib
from dataclasses import dataclass

from console.epp.namespaces import Kind
from console.errors import InputError
from console.safety.account import Account
from console.store.listing import Listing
from console.store.objects import Holding, ObjectRow
from console.workflows import user_input

MOST_NAMES = 1000
_MOST_MATCHES = 5


@dataclass(frozen=True)
class Findings:
    known: tuple[ObjectRow, ...] = ()  # exact matches first
    domains: tuple[str, ...] = ()
    host: str | None = None
    contact: str | None = None
    problems: tuple[str, ...] = ()

    def holds(self, kind: Kind, name: str) -> bool:
        ours = (row for row in self.known if row.holding is Holding.OURS)
        return any((row.kind, row.name) == (kind, name) for row in ours)


def find(account: Account, text: str) -> Findings:
    words = user_input.words(text)
    if not words:
        return Findings()
    domains, problems = [], []
    for word in words[: MOST_NAMES + 1]:
        try:
            domains.append(user_input.domain_name(word))
        except InputError as error:
            problems.append(error.message)
    host = contact = None
    if len(words) == 1 and domains and domains[0].count(".") > 1 and account.features.hosts:
        host = user_input.host_name(words[0])
    if len(words) == 1 and not domains and account.features.contacts:
        with contextlib.suppress(InputError):
            contact = user_input.contact_id(words[0])
    known: list[ObjectRow | None] = []
    if len(domains) <= 1:
        exact = {Kind.DOMAIN: next(iter(domains), None), Kind.HOST: host, Kind.CONTACT: contact}
        known = [account.store.objects.row(kind, name) for kind, name in exact.items() if name]
        similar = Listing(text=" ".join(words), limit=_MOST_MATCHES)
        for kind in filter(account.features.has, Kind):
            known += account.store.lists.rows(kind, similar, account.now())
    present = (row for row in known if row and row.holding is not Holding.GONE)
    return Findings(
        tuple(dict.fromkeys(present)), tuple(dict.fromkeys(domains)), host, contact, tuple(problems)
    )
