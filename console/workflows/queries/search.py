"""Making sense of whatever is pasted into the find box."""

import contextlib
from dataclasses import field

from console.epp.namespaces import Kind
from console.errors import InputError
from console.records import dataclass
from console.safety.account import Account
from console.store.listing import Listing
from console.store.objects import Holding, ObjectRow
from console.workflows import user_input

MOST_NAMES = 1000
MOST_COUNTED = 1000
_MOST_MATCHES = 5


@dataclass(frozen=True)
class Findings:
    known: tuple[ObjectRow, ...] = ()  # exact matches first
    domains: tuple[str, ...] = ()
    host: str | None = None
    contact: str | None = None
    problems: tuple[str, ...] = ()
    exact: int = 0  # how many of `known` are
    counts: dict[Kind, int] = field(default_factory=dict)  # of all matches, up to MOST_COUNTED + 1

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
            contact = user_input.name_reader(account.features.registry, Kind.CONTACT)(words[0])
    exact: list[ObjectRow] = []
    similar: list[ObjectRow] = []
    counts = {}
    if len(domains) <= 1:
        typed = {Kind.DOMAIN: next(iter(domains), None), Kind.HOST: host, Kind.CONTACT: contact}
        rows = (account.store.objects.row(kind, name) for kind, name in typed.items() if name)
        exact = [row for row in rows if row and row.holding is not Holding.GONE]
        lists, listing = account.store.lists, Listing(text=text, limit=_MOST_MATCHES)
        for kind in filter(account.features.has, Kind) if listing.needle else ():
            similar += (found := lists.rows(kind, listing, account.now()))
            counts[kind] = len(found)
            if len(found) == _MOST_MATCHES:
                counts[kind] = lists.count(kind, listing, account.now(), MOST_COUNTED + 1)
    return Findings(
        tuple(dict.fromkeys(exact + similar)),
        tuple(dict.fromkeys(domains)),
        host,
        contact,
        tuple(problems),
        len(exact),
        counts,
    )
