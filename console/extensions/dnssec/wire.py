"""DNSSEC (RFC 5910)."""

from collections.abc import Iterable

from console.epp.builder import Builder
from console.epp.document import Element
from console.epp.extending import Extension, Setting
from console.epp.reader import Reader, read_count
from console.epp.response import ExtensionData, Response
from console.i18n import tr
from console.records import dataclass

URI = "urn:ietf:params:xml:ns:secDNS-1.1"
_xml = Builder(URI, "secDNS")


@dataclass(frozen=True)
class Key:
    flags: int | None
    protocol: int | None
    algorithm: int | None
    public_key: str  # base64

    def element(self) -> Element:
        numbers = {"flags": self.flags, "protocol": self.protocol, "alg": self.algorithm}
        return _xml("keyData", _numbers(numbers), _xml("pubKey", self.public_key))

    def line(self) -> str:
        key = self.public_key.replace(" ", "")
        return f"DNSKEY {self.flags} {self.protocol} {self.algorithm} {key}"


@dataclass(frozen=True)
class Ds:
    key_tag: int | None
    algorithm: int | None
    digest_type: int | None
    digest: str  # hexadecimal
    key: Key | None = None

    def element(self) -> Element:
        numbers = {"keyTag": self.key_tag, "alg": self.algorithm, "digestType": self.digest_type}
        key = self.key.element() if self.key else None
        return _xml("dsData", _numbers(numbers), _xml("digest", self.digest), key)

    def line(self) -> str:
        return f"DS {self.key_tag} {self.algorithm} {self.digest_type} {self.digest.upper()}"


Record = Ds | Key


def _numbers(values: dict[str, int | None]) -> list[Element]:
    return [_xml(tag, str(value)) for tag, value in values.items()]


def _life(seconds: int | None) -> Element | None:
    return None if seconds is None else _xml("maxSigLife", str(seconds))


@dataclass(frozen=True, kw_only=True)
class Signing(ExtensionData):
    type = "dnssec.info"
    title = tr("DNSSEC")
    column = "DNSSEC"
    records: tuple[Record, ...]
    max_signature_life: int | None = None

    def facts(self) -> list[tuple[str, str]]:
        return [("", record.line()) for record in self.records]

    def cell(self) -> str:
        return tr("Signed") if self.records else ""

    def anchors(self) -> frozenset[str]:
        return frozenset(_lines(self.records))


@dataclass(frozen=True)
class SignNew:
    records: tuple[Record, ...]
    max_signature_life: int | None = None

    def element(self) -> Element:
        return _xml("create", _life(self.max_signature_life), (r.element() for r in self.records))


@dataclass(frozen=True)
class ChangeSigning:
    add: tuple[Record, ...] = ()
    remove: tuple[Record, ...] = ()
    remove_all: bool = False
    # Both stay out unless asked for: some registries refuse them.
    max_signature_life: int | None = None
    urgent: bool = False

    def element(self) -> Element:
        removed = [_xml("all", "true")] if self.remove_all else [r.element() for r in self.remove]
        return _xml(
            "update",
            _xml.optional("rem", removed),
            _xml.optional("add", (record.element() for record in self.add)),
            _xml.optional("chg", _life(self.max_signature_life)),
            urgent="true" if self.urgent else None,
        )

    def anchors_after(self, held: frozenset[str]) -> frozenset[str]:
        return held - (held if self.remove_all else _lines(self.remove)) | _lines(self.add)


def _read_key(key: Reader) -> Key:
    return Key(
        key.number("flags"), key.number("protocol"), key.number("alg"), key.text("pubKey") or ""
    )


def _read_ds(ds: Reader) -> Ds:
    key = _read_key(ds.child("keyData")) if ds.child("keyData") else None
    return Ds(
        ds.number("keyTag"), ds.number("alg"), ds.number("digestType"), ds.text("digest") or "", key
    )


def _read(data: Reader) -> Signing:
    records: tuple[Record, ...] = (
        *map(_read_ds, data.children("dsData")),
        *map(_read_key, data.children("keyData")),
    )
    return Signing(records=records, max_signature_life=data.number("maxSigLife"))


def _evidence(sent: Reader, info: Response) -> dict[str, bool]:
    adding = sent if sent.name == "create" else sent.child("add")
    sides = (_read(adding), _read(sent.child("rem")), info.find(Signing))
    added, removed, held = (_lines(side.records if side else ()) for side in sides)
    if sent.child("rem").text("all") in ("true", "1"):
        return {", ".join(sorted(added)) or tr("no DNSSEC records"): held == added}
    held |= _lines(ds.key for ds in (sides[2].records if sides[2] else ()) if isinstance(ds, Ds))
    return {line: line in held for line in sorted(added)} | {
        tr("no {record}", record=line): line not in held for line in sorted(removed - added)
    }


def _lines(records: Iterable[Record | None]) -> set[str]:
    return {record.line() for record in records if record}


SHAPE = Setting(
    "dnssec_form",
    "ds",
    tr("DNSSEC data"),
    {"ds": tr("DS records"), "key": tr("Keys"), "both": tr("DS records with their keys")},
)

SHOWS_ANCHORS = True
LIST_COLUMN = Signing.column

EXTENSION = Extension(
    (URI,),
    {"infData": _read},
    also_reads=("urn:ietf:params:xml:ns:secDNS-1.0",),
    plain_fields={"keyTag": read_count, "digest": str, "pubKey": str},
    evidence=_evidence,
    settings=(SHAPE,),
)
