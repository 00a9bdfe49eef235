"""What a description holds. Each attribute is a key of its file: see docs/descriptions.md."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import field, replace
from functools import cached_property
from typing import Annotated, Any, Literal, TypeAlias, TypedDict, get_args

from console.records import dataclass
from console.registries.paths import Path, is_alike, stem_of

Words = Annotated[str, "translated"]
Values: TypeAlias = Mapping[str, Sequence[Any]]  # by field: texts as in XML, or a group's Values

FieldKind = Literal[
    "text",
    "choice",
    "flag",
    "mark",
    "number",
    "amount",
    "day",
    "time",
    "unix-time",
    "country",
    "phone",
    "email",
    "domain",
    "host",
    "contact",
    "registrar",
    "name-servers",
    "status",
    "secret",
    "code",
    "file",
    "nsset",
    "keyset",
]
Occasion = Literal["create", "update", "add", "remove", "info"]
Effect = Literal[
    "ask",
    "list",
    "issue-code",
    "revoke-code",
    "schedule-delete",
    "cancel-delete",
    "reinstate",
    "undo-renew",
    "give-away",
    "take-over",
    "decline",
    "change-holder",
    "change",
]
Operation = Literal[
    "renew",
    "delete",
    "restore",
    "statuses",
    "new-code",
    "transfer-request",
    "transfer-query",
    "transfer-approve",
    "transfer-reject",
    "transfer-cancel",
    "host-rename",
    "host-statuses",
    "contact-delete",
    "contact-statuses",
    "contact-new-code",
    "contact-transfer-request",
    "contact-transfer-query",
    "name-servers",
]

STANDARD_NAMESPACES = {
    name.partition("-")[0]: f"urn:ietf:params:xml:ns:{name}"
    for name in ("epp-1.0", "domain-1.0", "host-1.0", "contact-1.0", "rgp-1.0", "secDNS-1.1")
} | {kind: f"urn:epp-console:{kind}" for kind in ("nsset", "keyset")}  # these never leave as such
Replaceable = Literal["epp", "domain", "host", "contact", "secDNS", "nsset", "keyset"]
Disclosable = Literal["name", "org", "addr", "voice", "fax", "email"]
_HERE = Path()
_NO = ("false", "0", "n", "no", "")


def is_yes(text: object) -> bool:
    return str(text).lower() not in _NO


@dataclass(frozen=True)
class Condition:
    """By field: whether it is set, or one of some values, or a text that it contains."""

    tests: Mapping[str, bool | str | tuple[str, ...]] = field(default_factory=dict)

    def holds(self, values: Values) -> bool:
        return all(_passes(test, values.get(key, ())) for key, test in self.tests.items())


def _passes(test: bool | str | tuple[str, ...], texts: Sequence[Any]) -> bool:
    if isinstance(test, bool):
        return any(map(is_yes, texts)) == test
    if isinstance(test, str):
        return any(test.casefold() in str(text).casefold() for text in texts)
    return any(is_alike(str(text), wanted) for text in texts for wanted in test)


@dataclass(frozen=True)
class Field:
    key: str
    path: Path | None = None  # none: it only decides which other fields apply
    label: Words = ""
    help: Words = ""
    kind: FieldKind = "text"
    choices: Mapping[str, Words] = field(default_factory=dict)
    endings: tuple[str, ...] = ()
    most: int = 1
    longest: int = 255
    between: tuple[int, ...] = ()
    pattern: str = ""
    example: str = ""
    spelling: tuple[str, ...] = ("true", "false")
    default: str = ""
    when: Condition = Condition()
    required: Condition | None = None
    advised: Condition | None = None
    on: tuple[Occasion, ...] = ("create", "update", "info")
    paths: Mapping[Occasion, Path] = field(default_factory=dict)
    after: str = ""
    may_clear: bool = True
    with_new_holder: bool = False
    role: str = ""
    status: str = ""
    pair: str = ""
    is_credit: bool = False
    stands_in: bool = False
    fields: Mapping[str, "Field"] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return self.label or self.key.replace("_", " ").capitalize()

    @property
    def is_secret(self) -> bool:
        return self.kind in ("secret", "code", "file")


@dataclass(frozen=True)
class Object:
    """Each path is below <extension>, and is the base of the fields' own."""

    create: Path = _HERE
    update: Path = _HERE
    add: Path = _HERE
    remove: Path = _HERE
    info: Path = _HERE
    fields: Mapping[str, Field] = field(default_factory=dict)
    updates_whole: bool = False
    has_code: bool = True
    info_marks: tuple[Path, ...] = ()

    def placed(self, occasion: Occasion) -> tuple[Field, ...]:
        """The fields of an occasion, each with its whole path."""
        return tuple(
            replace(item, path=_whole(item.paths.get(occasion, item.path), getattr(self, occasion)))
            for item in self.fields.values()
            if occasion in item.on
        )


def _whole(path: Path | None, base: Path) -> Path | None:
    return path if path is None or (path.steps and path.steps[0].prefix) else path.below(base)


@dataclass(frozen=True)
class NewId:
    """Existing objects may have looser ones."""

    pattern: str
    says: Words


@dataclass(frozen=True)
class Sets(Object):
    new_id: NewId | None = None
    most_members: int = 0


@dataclass(frozen=True)
class Contacts(Object):
    new_id: NewId | None = None
    ids: Literal["ours", "assigned", "perhaps-assigned"] = "ours"
    id_word: str = ""
    longest_id: int = 16
    needs: tuple[Literal["phone", "street", "postcode"], ...] = ()
    disclosable: tuple[Disclosable, ...] = get_args(Disclosable)
    disclosable_when_new: tuple[Disclosable, ...] | None = None


@dataclass(frozen=True)
class Domains(Object):
    roles: tuple[str, ...] = ("registrant", "admin", "tech", "billing")
    required_roles: tuple[str, ...] = ()
    periods: tuple[str, ...] | None = None
    periods_in_months: bool = False
    names_in_unicode: bool = False
    new_holder_needs_code: bool = False


@dataclass(frozen=True)
class Order:
    """What a transfer, a renewal or a deletion of a domain takes."""

    at: Path = _HERE
    fields: Mapping[str, Field] = field(default_factory=dict)
    marks: tuple[Path, ...] = ()
    periods: tuple[str, ...] | None = None
    help: Words = ""
    moves_expiry: bool = True
    needs_code: bool = True

    def placed(self) -> tuple[Field, ...]:
        return tuple(
            replace(item, path=_whole(item.path, self.at)) for item in self.fields.values()
        )


@dataclass(frozen=True)
class Absence:
    says: Words
    instead: str = ""
    while_offered: str = ""


@dataclass(frozen=True)
class Command:
    key: str
    label: Words
    does: Effect
    at: Path
    help: Words = ""
    about: Literal["domain", "case", "account"] = "domain"
    name: Path | None = None
    marks: tuple[Path, ...] = ()
    fills: tuple[Path, ...] = ()
    trid: Path | None = None
    fields: Mapping[str, Field] = field(default_factory=dict)
    each_month: Path | None = None
    after_login: bool = False
    lists: Literal["domain", "contact", "nsset", "keyset"] = "domain"
    then: str = ""

    @property
    def is_query(self) -> bool:
        return self.does in ("ask", "list")

    def placed(self) -> tuple[Field, ...]:
        return tuple(
            replace(item, path=item.path and item.path.below(self.at))
            for item in self.fields.values()
        )

    @property
    def prefixes(self) -> set[str]:
        return {prefix for path in (self.at, *self.marks) for prefix in path.prefixes}


@dataclass(frozen=True)
class Case:
    when: Condition = Condition()
    sentence: Words = ""
    transfer: Literal["", "offered", "arrived", "left", "declined", "completed"] = ""
    finds: Mapping[Literal["domain", "host", "contact"], str] = field(default_factory=dict)


@dataclass(frozen=True)
class Reply:
    key: str
    at: Path
    title: Words = ""
    fields: Mapping[str, Field] = field(default_factory=dict)
    sentence: Words = ""
    cases: Mapping[str, Case] = field(default_factory=dict)
    holds: Path | None = None
    held_before: Path | None = None
    answers_late: Path | None = None
    is_warning: bool = False
    is_pending: bool = False
    respells: bool = False


@dataclass(frozen=True)
class StatusWords:
    label: Words
    help: Words
    awaits: Literal["", "create", "update", "renew", "delete"] = ""


@dataclass(frozen=True)
class Https:
    content_type: str = "text/xml; charset=UTF-8"
    greeting: Literal["hello", "get"] = "hello"


class Defaults(TypedDict, total=False):
    """The settings of a profile that a description may fill in. An address is never one."""

    host_model: Literal["auto", "objects", "attributes"]
    postal_form: Literal["both", "either", "int", "loc"]
    code_rule: Literal["strong", "alphanumeric", "alphanumeric-16", "empty-at-create"]
    dnssec_form: Literal["ds", "key", "both"]
    use_contacts: bool
    any_password_length: bool
    check_batch: int
    connections: int
    pipeline: int
    rate: int
    keep_alive: int
    extra_services: tuple[str, ...]
    skipped_services: tuple[str, ...]


@dataclass(frozen=True)
class Description:
    key: str
    name: str
    endings: tuple[str, ...] = ()
    evidence: Literal["reports", "frames", "schemas"] = "reports"
    server_names: tuple[str, ...] = ()
    profile: Defaults = field(default_factory=lambda: Defaults())
    namespaces: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    only_read: tuple[str, ...] = ()
    unannounced: tuple[str, ...] = ()
    replaces: Mapping[Replaceable, str] = field(default_factory=dict)
    edge: Literal["", "fred", "nask", "eis"] = ""
    https: Https | None = None
    secrets: tuple[str, ...] = ()
    personal: tuple[str, ...] = ()
    roles: Mapping[str, Words] = field(default_factory=dict)
    statuses: Mapping[str, StatusWords] = field(default_factory=dict)
    absent: Mapping[Operation, Absence] = field(default_factory=dict)
    contact: Contacts = Contacts()
    domain: Domains = Domains()
    host: Object = Object()
    nsset: Sets = Sets()
    keyset: Sets = Sets()
    transfer: Order = Order()
    renewal: Order = Order()
    deletion: Order = Order()
    commands: Mapping[str, Command] = field(default_factory=dict)
    replies: Mapping[str, Reply] = field(default_factory=dict)

    @cached_property
    def stems(self) -> frozenset[str]:
        return frozenset(stem_of(uri) for uris in self.namespaces.values() for uri in uris)

    @property
    def short_name(self) -> str:
        return f".{self.endings[0]}" if self.endings else self.name

    @cached_property
    def objects(self) -> Mapping[str, Object]:
        kinds = ("domain", "contact", "host", "nsset", "keyset")
        return {kind: getattr(self, kind) for kind in kinds}

    @cached_property
    def standard_of(self) -> Mapping[str, str]:
        """By the stem of each namespace that replaces a standard one."""
        return {
            stem_of(uri): STANDARD_NAMESPACES[standard]
            for standard, own in self.replaces.items()
            for uri in self.namespaces[own]
        }

    @cached_property
    def secret_names(self) -> frozenset[str]:
        """Of the elements and attributes that hold a secret."""
        tables = [(_HERE, fields) for fields in self._placed.values()]
        owners: list[Command | Reply] = [*self.commands.values(), *self.replies.values()]
        tables += ((item.at, tuple(item.fields.values())) for item in owners)
        named = (name for base, fields in tables for name in _secret_names(base, fields))
        return frozenset((*named, *(name.rpartition(":")[2] for name in self.secrets)))

    @cached_property
    def orders(self) -> Mapping[str, Order]:
        return {"transfer": self.transfer, "renew": self.renewal, "delete": self.deletion}

    def pending_statuses(self, verb: str) -> frozenset[str]:
        """Those that show such a command accepted, and not yet finished."""
        own = (code for code, status in self.statuses.items() if status.awaits == verb)
        return frozenset((f"pending{verb.title()}", *own))

    def fields_of(self, kind: str, occasion: str) -> tuple[Field, ...]:
        """With their whole paths. `occasion` is an Occasion, or for domains a key of `orders`."""
        return self._placed.get((kind, occasion), ())

    @cached_property
    def _placed(self) -> dict[tuple[str, str], tuple[Field, ...]]:
        occasions: tuple[Occasion, ...] = ("create", "update", "add", "remove", "info")
        return {
            (kind, occasion): table.placed(occasion)
            for kind, table in self.objects.items()
            for occasion in occasions
        } | {("domain", verb): order.placed() for verb, order in self.orders.items()}


def _secret_names(base: Path, fields: Iterable[Field]) -> Iterator[str]:
    for item in fields:
        for path in (item.path, *item.path.others) if item.path else ():
            whole = path.below(base)
            yield from _secret_names(whole, item.fields.values())
            if item.kind in ("secret", "code"):
                yield whole.attribute or whole.steps[-1].name
