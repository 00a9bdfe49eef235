"""What the practice registry knows of each object. Times are seconds since 1970."""

from dataclasses import field
from typing import Any, ClassVar

from console.records import dataclass

DAY = 86_400
ZONES = ("example", "test")
NATIONAL_ZONES = {"uk": ("uk", "co.uk", "org.uk"), "eu": ("eu",), "cz": ("cz",)}
EXPIRY_GRACE = 30 * DAY


@dataclass(kw_only=True)
class Record:
    kind: ClassVar[str]
    key: ClassVar[str] = "name"
    name: str
    roid: str
    sponsor: str
    creator: str
    created: float
    updater: str | None = None
    updated: float | None = None
    transferred: float | None = None
    statuses: dict[str, str] = field(default_factory=dict)  # each with its reason; none derived
    code: str | None = None
    transfer: dict[str, Any] | None = None  # the latest
    extras: dict[str, Any] = field(default_factory=dict)  # what extensions keep

    def links(self) -> set[tuple[str, str, str]]:
        """(relation, kind, name) of each object that this one points at."""
        return set()

    def deadlines(self) -> list[float]:
        """When the registry will act on this object unasked."""
        if self.transfer and "pendingTransfer" in self.statuses:
            return [self.transfer["act_by"]]
        return []


@dataclass(kw_only=True)
class DomainRecord(Record):
    kind = "domain"
    expires: float
    registrant: str | None = None
    contacts: list[list[str]] = field(default_factory=list)  # role and id
    nameservers: dict[str, list[str]] = field(default_factory=dict)  # with hostAttr's addresses
    renewals: list[list[float]] = field(default_factory=list)  # when, and the expiry before
    deletion: dict[str, Any] | None = None

    def links(self) -> set[tuple[str, str, str]]:
        contacts = {self.registrant, *(contact for _, contact in self.contacts)}
        sets = {("uses", kind, name) for kind, name in self.extras.get("sets", {}).items()}
        return (
            sets
            | {("uses", "host", name) for name in self.nameservers}
            | {("uses", "contact", contact) for contact in contacts if contact}
        )

    def deadlines(self) -> list[float]:
        own = self.deletion["purge_at"] if self.deletion else self.expires + EXPIRY_GRACE
        return [*super().deadlines(), own]


@dataclass(kw_only=True)
class HostRecord(Record):
    kind = "host"
    addresses: list[str] = field(default_factory=list)

    @property
    def parent(self) -> str | None:
        return parent_domain(self.name)

    def links(self) -> set[tuple[str, str, str]]:
        return {("under", "domain", self.parent)} if self.parent else set()


@dataclass(kw_only=True)
class ContactRecord(Record):
    kind = "contact"
    key = "id"
    postal: dict[str, dict[str, Any]] = field(default_factory=dict)  # by form
    phones: dict[str, list[str]] = field(default_factory=dict)  # number and extension, by tag
    email: str = ""
    disclose: dict[str, Any] | None = None


RECORD_TYPES: dict[str, type[Record]] = {
    record.kind: record for record in (DomainRecord, HostRecord, ContactRecord)
}


def parent_domain(host: str) -> str | None:
    """The domain of ours under which a host stands; None for an external host."""
    labels = host.split(".")
    return ".".join(labels[-2:]) if labels[-1] in ZONES else None
