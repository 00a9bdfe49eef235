"""DS and DNSKEY records, as dig or a DNS provider prints them, and putting them back."""

import base64
import binascii
import re

from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.response import Response
from console.errors import InputError
from console.extensions.dnssec.wire import ChangeSigning, Ds, Key, Record, Signing
from console.i18n import tr
from console.workflows.activity.undoing import Undoing

_DIGEST_BYTES = {1: 20, 2: 32, 3: 32, 4: 48, 5: 32, 6: 32}
_KEY_BYTES = {13: 64, 14: 96, 15: 32, 16: 57}
# RFC 8624 section 3.
_WEAK_ALGORITHMS = {1: "RSA/MD5", 3: "DSA", 5: "RSA/SHA-1", 6: "DSA", 7: "RSA/SHA-1", 12: "GOST"}
_WEAK_DIGESTS = {1: "SHA-1", 3: "GOST"}
_RSA, _STRONG_RSA_BYTES = (8, 10), 256
_ZONE_KEY, _ENTRY_KEY = 256, 257
_RECORD = re.compile(
    r"(?:(?P<owner>\S+\.\S*)\s+)?(?:\d+\s+(?=[A-Z]))?(?:IN\s+)?(?:(?P<type>C?DS|C?DNSKEY)\s+)?"
    r"(?P<a>\d{1,5})\s+(?P<b>\d{1,3})\s+(?P<c>\d{1,3})\s+(?P<data>\S.*)",
    re.IGNORECASE | re.ASCII,
)
_LABELLED = re.compile(
    r"key\s*tag\W+(\d+).{0,80}?algorithm\W+(\d+).{0,80}?digest\s*type\W+(\d+).{0,80}?digest\W+(\w+)",
    re.IGNORECASE | re.DOTALL,
)


def read_records(text: str, domain: str, form: str) -> tuple[Record, ...]:
    """`form` is what the registry takes: "ds", "key", or "both" for a DS with its key."""
    text = _LABELLED.sub(r"DS \1 \2 \3 \4", re.sub(";.*", "", text))
    text = re.sub(r"\([^()]*\)", lambda block: " ".join(block[0][1:-1].split()), text)
    lines = (line.strip() for line in text.splitlines() if "RRSIG" not in line)
    records = [_read_line(line, domain) for line in lines if line]
    # dig prints the zone's own signing keys too; only the entry point belongs at the registry.
    if any(isinstance(record, Key) and record.flags == _ENTRY_KEY for record in records):
        records = [r for r in records if not (isinstance(r, Key) and r.flags == _ZONE_KEY)]
    if form != "ds" and any(isinstance(record, Ds) for record in records):
        raise InputError(tr("This registry wants the key itself: paste the DNSKEY record."))
    if form != "key":
        records = [ds_of(r, domain, form == "both") if isinstance(r, Key) else r for r in records]
    return tuple(dict.fromkeys(records))


def _read_line(line: str, domain: str) -> Record:
    if not (found := _RECORD.fullmatch(line)):
        raise InputError(tr("“{line}” is no DS or DNSKEY record.", line=line[:60]))
    if found["owner"] and canonical(Kind.DOMAIN, found["owner"]) != domain:
        raise InputError(
            tr("This record is for {owner}, not {name}.", owner=found["owner"], name=domain)
        )
    a, b, c, data = (
        int(found["a"]),
        int(found["b"]),
        int(found["c"]),
        "".join(found["data"].split()),
    )
    if a > 65_535 or max(b, c) > 255:
        raise InputError(tr("A number in “{line}” is out of range.", line=line[:40]))
    is_hex = re.fullmatch("[0-9a-fA-F]+", data) is not None
    looks_like_key = a in (_ZONE_KEY, _ENTRY_KEY) and b == 3 and not is_hex
    if "KEY" in found["type"].upper() if found["type"] else looks_like_key:
        key = Key(a, b, c, data)
        if c in _KEY_BYTES and len(_key_bytes(key)) != _KEY_BYTES[c]:
            raise InputError(
                tr(
                    "A key of algorithm {n} has {size} bytes; this one does not.",
                    n=c,
                    size=_KEY_BYTES[c],
                )
            )
        _key_bytes(key)
        return key
    digits = 2 * _DIGEST_BYTES.get(c, len(data) // 2)
    if not is_hex or len(data) != digits:
        raise InputError(
            tr(
                "A digest of type {n} has {digits} hexadecimal digits; this one has {count} "
                "characters.",
                n=c,
                digits=digits,
                count=len(data),
            )
        )
    return Ds(a, b, c, data.upper())


def _key_bytes(key: Key) -> bytes:
    try:
        return base64.b64decode(key.public_key, validate=True)
    except (binascii.Error, ValueError):
        raise InputError(tr("The key is not whole: it is not valid base64.")) from None


def ds_of(key: Key, domain: str, with_key: bool) -> Ds:
    import dns.dnssec
    import dns.rdata

    record = dns.rdata.from_text("IN", "DNSKEY", key.line().removeprefix("DNSKEY "))
    ds = dns.dnssec.make_ds(f"{domain}.", record, "SHA256")
    digest = ds.digest.hex().upper()
    return Ds(ds.key_tag, int(ds.algorithm), int(ds.digest_type), digest, key if with_key else None)


def weaknesses(records: tuple[Record, ...]) -> list[str]:
    names = [_WEAK_ALGORITHMS.get(record.algorithm or 0) for record in records]
    names += [_WEAK_DIGESTS.get(r.digest_type or 0) for r in records if isinstance(r, Ds)]
    keys = (record if isinstance(record, Key) else record.key for record in records)
    if any(
        key and key.algorithm in _RSA and len(_key_bytes(key)) < _STRONG_RSA_BYTES for key in keys
    ):
        names.append(tr("RSA under 2048 bits"))
    return [
        tr("{name} is weak, and no longer recommended.", name=name)
        for name in dict.fromkeys(names)
        if name
    ]


def _records(reading: Response) -> dict[str, Record]:
    signing = reading.find(Signing)
    return {record.line(): record for record in signing.records} if signing else {}


def _undo(before: Response, after: Response, now: Response) -> ChangeSigning | None:
    old, new, held = map(_records, (before, after, now))
    add = tuple(record for line, record in old.items() if line not in new | held)
    remove = tuple(record for line, record in held.items() if line in new and line not in old)
    return ChangeSigning(add, remove) if add or remove else None


UNDOING = Undoing("dnssec", _undo)
