"""One command as a flow sees it, with the guards that the three kinds of object share."""

import calendar
import hmac
import ipaddress
import re
import secrets
from datetime import UTC, datetime
from functools import cached_property
from typing import Any, TypeVar

from console.records import dataclass
from console.sandbox.records import (
    NATIONAL_ZONES,
    RECORD_TYPES,
    ZONES,
    ContactRecord,
    DomainRecord,
    Record,
)
from console.sandbox.state import State
from console.sandbox.wire import (
    OBJECT_URIS,
    Element,
    Refusal,
    as_text,
    attribute,
    every,
    local_name,
    namespace,
    one,
    token,
)

R = TypeVar("R", bound=Record)

MAX_YEARS = 10
_HOST_NAME = re.compile(r"(?=.{1,253}$)((?!-)[a-z0-9-]{1,63}(?<!-)(\.(?=.)|$)){2,}")


@dataclass(frozen=True)
class Options:
    """The kind of registry to be."""

    host_attributes: bool = False  # name servers inside the domain, and no host objects
    thin: bool = False  # no contacts
    draft_2001: bool = False
    without: frozenset[str] = frozenset()  # the URIs of extensions not to offer
    registry: str = ""  # a module of console.sandbox.national, whose ways it takes on

    @classmethod
    def playing(cls, registry: str) -> "Options":
        return cls(host_attributes=registry != "uk", registry=registry)

    @property
    def zones(self) -> tuple[str, ...]:
        return (*ZONES, *NATIONAL_ZONES.get(self.registry, ()))

    @property
    def kinds(self) -> list[str]:
        offered = {"domain": True, "host": not self.host_attributes, "contact": not self.thin}
        return [kind for kind in offered if offered[kind]]


@dataclass(frozen=True)
class Call:
    state: State
    options: Options
    client_id: str
    now: float
    body: Element  # such as <domain:renew>
    client_trid: str | None
    server_trid: str
    services: frozenset[str]  # of the login

    @cached_property
    def kind(self) -> str:
        """Empty for an info of another kind. Extensions' own verbs all act on domains."""
        kinds = (kind for kind, uri in OBJECT_URIS.items() if uri == namespace(self.body))
        return next(kinds, "" if self.verb == "info" else "domain")

    @cached_property
    def verb(self) -> str:
        return local_name(self.body)

    @cached_property
    def asked_about(self) -> Record:
        """The object of an info, read once for all the extensions."""
        return self.existing(RECORD_TYPES[self.kind])

    @cached_property
    def _extensions(self) -> dict[object, Element]:
        return {
            part.tag: part
            for part in every(self.body.getroottree().getroot(), "command/extension/*")
        }

    def extension(self, uri: str, name: str) -> Element | None:
        return self._extensions.get(f"{{{uri}}}{name}")

    def sponsors_extra(self, key: str) -> Any:
        """What an extension keeps on the object, if it is the sponsor who asks."""
        record = self.asked_about
        return record.extras.get(key) if record.sponsor == self.client_id else None

    def name_element(self) -> Element:
        return self.body[0]

    def name(self, record_type: type[Record]) -> str:
        return name_in(self.name_element(), record_type)

    def existing(self, record_type: type[R]) -> R:
        if (record := self.state.get(record_type, self.name(record_type))) is None:
            raise Refusal(2303, f"There is no such {record_type.kind}", self.name_element())
        return record

    def own(self, record_type: type[R]) -> R:
        record = self.existing(record_type)
        if record.sponsor != self.client_id:
            raise Refusal(2201, f"Another registrar holds this {record.kind}", self.name_element())
        return record

    def new_record_fields(self, record_type: type[Record]) -> dict[str, Any]:
        name = self.name(record_type)
        if self.state.exists(record_type.kind, name):
            raise Refusal(2302, f"This {record_type.kind} exists already", self.name_element())
        return {
            "name": name,
            "roid": self.state.new_roid(record_type.kind),
            "sponsor": self.client_id,
            "creator": self.client_id,
            "created": self.now,
        }

    def save_update(self, record: Record) -> None:
        record.updater, record.updated = self.client_id, self.now
        self.state.put(record)

    def knows_code(self, record: Record) -> bool:
        """Whether the command carries the object's code. A wrong one is refused."""
        if (holder := one(self.body, "authInfo")) is None:
            return False
        given, expected = read_code(holder), record.code
        if roid := attribute(holder[0], "roid"):
            expected = next((item.code for item in self._owners(record) if item.roid == roid), None)
        if not given or not expected or not hmac.compare_digest(given.encode(), expected.encode()):
            raise Refusal(2202, "The transfer code does not match", self.name_element())
        return True

    def _owners(self, record: Record) -> list[Record]:
        contacts = [name for _, kind, name in record.links() if kind == "contact"]
        return [record, *filter(None, (self.state.get(ContactRecord, name) for name in contacts))]


def name_in(element: Element, record_type: type[Record]) -> str:
    return token(element) if record_type is ContactRecord else token(element).lower()


def is_host_name(name: str) -> bool:
    return _HOST_NAME.fullmatch(name) is not None


def read_code(holder: Element) -> str | None:
    if one(holder, "ext") is not None:
        raise Refusal(2102, "Transfer codes are passwords here")
    password = one(holder, "pw")
    return None if password is None else (password.text or "").strip() or None


def new_code() -> str:
    return secrets.token_urlsafe(12)


def read_addresses(elements: list[Element]) -> list[str]:
    addresses = []
    for element in elements:
        version = attribute(element, "ip", "v4")
        try:
            address = ipaddress.ip_address(token(element))
        except ValueError:
            raise Refusal(2005, "This is not an IP address", element) from None
        if f"v{address.version}" != version:
            raise Refusal(2005, f"This is not an IP{version} address", element)
        if address.is_loopback or address.is_multicast or address.is_unspecified:
            raise Refusal(2306, "No name server can have this address", element)
        addresses.append(str(address))
    return list(dict.fromkeys(addresses))


def read_months(body: Element) -> int:
    periods = every(body, "period")
    if not periods:
        return 12
    return int(token(periods[0])) * (12 if attribute(periods[0], "unit") == "y" else 1)


def add_months(seconds: float, months: int) -> float:
    start = datetime.fromtimestamp(seconds, UTC)
    years, month_index = divmod(start.month - 1 + months, 12)
    year, month = start.year + years, month_index + 1
    return start.replace(
        year, month, min(start.day, calendar.monthrange(year, month)[1])
    ).timestamp()


def extended_expiry(call: Call, start: float) -> float:
    expires = add_months(start, read_months(call.body))
    if expires > add_months(call.now, 12 * MAX_YEARS):
        reason = f"A registration may run for at most {MAX_YEARS} years from today"
        raise Refusal(2306, reason, one(call.body, "period"))
    return expires


def check_expiry_quoted(call: Call, domain: DomainRecord) -> None:
    quoted = one(call.body, "curExpDate")
    actual = datetime.fromtimestamp(domain.expires, UTC).date().isoformat()
    if token(quoted)[:10] != actual:
        raise Refusal(2306, f"The domain expires on {actual}", quoted)


def notify(
    state: State, client_id: str, when: float, text: str, data: Element | None = None
) -> None:
    state.queue_message(client_id, when, text, None if data is None else as_text([data])[0], [])
