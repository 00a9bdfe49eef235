"""What the store keeps of one reading of an object."""

from typing import NamedTuple

from console.epp.contact import Contact
from console.epp.domain import Domain, sets_of
from console.epp.host import Host
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.sets import ObjectSet
from console.store import search
from console.store.database import to_seconds


class Reading(NamedTuple):
    """Plain values, since thousands may wait for their batch."""

    name: str
    frame: str
    holding: str
    title: str
    summary: str
    statuses: str
    search: str = ""  # none for a domain, which is found by its remarks too
    holder: str = ""
    expires: float | None = None
    uses: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, info: ObjectInfo, name: str, frame: str, holding: str) -> "Reading":
        title = info.display_name if isinstance(info, Contact) else to_unicode(name)
        statuses = " ".join(sorted(info.status_codes))
        common = (name, frame, str(holding), title, _summary(info), statuses)
        if not isinstance(info, Domain):
            return cls(*common, search.text_of(info, name, title))
        uses = tuple([(str(kind), used) for kind, used in used_by(info)])
        return cls(*common, "", info.registrant or "", to_seconds(info.expires), uses)


def used_by(domain: Domain) -> set[tuple[Kind, str]]:
    hosts = {(Kind.HOST, canonical(Kind.HOST, server.name)) for server in domain.nameservers}
    contacts = (domain.registrant, *(contact.id for contact in domain.contacts))
    sets = set(sets_of(domain).items())
    return hosts | sets | {(Kind.CONTACT, contact) for contact in contacts if contact}


def _summary(info: ObjectInfo) -> str:
    if isinstance(info, Domain):
        return ", ".join((*(server.name for server in info.nameservers), *sets_of(info).values()))
    if isinstance(info, ObjectSet):
        servers = (canonical(Kind.HOST, server.name) for server in info.nameservers)
        return ", ".join((*servers, *info.keys))
    if isinstance(info, Host):
        return ", ".join(info.addresses)
    return (info.details.email or "") if isinstance(info, Contact) else ""
