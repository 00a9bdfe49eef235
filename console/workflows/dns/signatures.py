"""Whether validating resolvers will accept a zone, given the registry's DS records or keys."""

import asyncio
import contextlib
import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any

import dns.dnssec
import dns.exception
import dns.flags
import dns.name
import dns.rcode
import dns.rdata
import dns.rrset
from dns.message import Message
from dns.rdatatype import RdataType

from console.i18n import day_text, tr
from console.records import dataclass
from console.store.dns_checks import Health
from console.workflows.dns.asker import Asker
from console.workflows.dns.delegation import Delegation
from console.workflows.dns.findings import Finding, listed
from console.workflows.dns.servers import Serving
from console.workflows.dns.transport import Failure

_SOON = 4 * 86_400
_MOST_RECORDS = 16  # keys or signatures: each pair may cost a verification
# What validators know (RFC 8624). They take a zone with nothing else for unsigned.
_ALGORITHMS, _DIGESTS, _SHA_1 = {5, 7, 8, 10, 13, 14, 15, 16}, {1, 2, 4}, 1
_DIGEST_BYTES = {"1": 20, "2": 32, "4": 48}
_POLICY = dns.dnssec.allow_all_policy

_NO_KEYS = tr(
    "The registry says that it is signed, but the zone at {servers} has no keys: "
    "sign it there with the same key, or remove the DS record first and wait a day or two."
)
_NO_MATCH = tr(
    "No DS record matches a key of the zone at {servers}: "
    "add the DS record of the zone's key, or have the registered key published there."
)
_NOT_SIGNING = tr(
    "At {servers} the registered key does not validly sign the key set: have the zone signed anew."
)
_DATA_UNSIGNED = tr("At {servers} the zone's records have no valid signature: have it signed anew.")
_EXPIRED = tr("The signatures at {servers} expired on {day}: have the zone signed anew.")
_EXPIRING = tr("The signatures at {servers} expire on {day}: see that the zone is signed anew.")
_UNREAD = tr("The keys and signatures at {servers} could not be read: check again later.")
_WITHHELD = tr("Asked for the zone's keys, {servers} gave an error: tell its operator.")
_OVERSIZED = tr("The zone at {servers} has too many keys or signatures to check: have it tidied.")


@dataclass(frozen=True)
class Signed:
    """A set of records at the top of a zone, with its signatures."""

    zone: dns.name.Name
    records: frozenset[Any]
    signatures: frozenset[Any]

    @classmethod
    def of(cls, reply: Message, zone: str, kind: RdataType) -> "Signed":
        apex = dns.name.from_text(zone)
        sets = [records for records in reply.answer if records.name == apex]
        return cls(
            apex,
            frozenset(item for records in sets if records.rdtype == kind for item in records),
            frozenset(item for records in sets if records.covers == kind for item in records),
        )

    @property
    def is_oversized(self) -> bool:
        return max(len(self.records), len(self.signatures)) > _MOST_RECORDS

    def signatures_by(self, keys: Iterable[Any]) -> list[Any]:
        """Those that are genuine, whatever their dates."""
        keys = list(keys)
        if not keys or not self.records:
            return []
        records = dns.rrset.from_rdata_list(self.zone, 0, list(self.records))
        ring: Any = {self.zone: dns.rrset.from_rdata_list(self.zone, 0, keys)}
        genuine = []
        for signature in self.signatures:
            with contextlib.suppress(dns.exception.DNSException, ValueError, IndexError):
                dns.dnssec.validate_rrsig(
                    records, signature, ring, now=signature.inception, policy=_POLICY
                )
                genuine.append(signature)
        return genuine

    def is_signed_by(self, keys: Iterable[Any]) -> bool:
        return not self.is_oversized and any(map(_is_current, self.signatures_by(keys)))


def _is_current(signature: Any) -> bool:
    return bool(signature.inception <= time.time() <= signature.expiration)


def _with_blank_digest(text: str) -> str:
    """A registry publishes even a digest of the wrong length, and no key matches that."""
    numbers = text.split()[:3]
    return " ".join((*numbers, "00" * _DIGEST_BYTES.get("".join(numbers[2:]), 0)))


def usable_anchors(lines: Iterable[str]) -> list[Any]:
    anchors: list[Any] = []
    for kind, _, text in (line.partition(" ") for line in lines):
        for spelling in (text, _with_blank_digest(text)):
            with contextlib.suppress(dns.exception.DNSException, ValueError):
                anchors.append(dns.rdata.from_text("IN", kind, spelling))
                break
    digests = {item: getattr(item, "digest_type", 2) for item in anchors}
    known = [
        item for item in anchors if item.algorithm in _ALGORITHMS and digests[item] in _DIGESTS
    ]
    # RFC 4509 section 3: beside a stronger digest, SHA-1 is ignored.
    return [item for item in known if digests[item] != _SHA_1] or known


def anchored(keys: Signed, anchors: Sequence[Any]) -> list[Any]:
    def matches(key: Any, anchor: Any) -> bool:
        if anchor.rdtype == RdataType.DNSKEY:
            return bool(key == anchor)
        digest = dns.dnssec.make_ds(keys.zone, key, anchor.digest_type, None, _POLICY, True)
        return bool(digest == anchor)

    return [key for key in keys.records if any(matches(key, anchor) for anchor in anchors)]


def is_whole(reply: Message) -> bool:
    return bool(reply.flags & dns.flags.AA) and reply.rcode() == dns.rcode.NOERROR


async def signing_findings(
    asker: Asker, delegation: Delegation, serving: Sequence[Serving]
) -> list[Finding]:
    zone = delegation.name
    if not serving:
        return []
    lines = delegation.anchors
    if not lines and not delegation.are_anchors_shown:
        lines = await asker.published_anchors(zone)
    if not lines:
        return []
    if not (anchors := usable_anchors(lines)):
        sentence = tr(
            "Each of its DS records is incomplete, or of a kind that resolvers do not know, so it "
            "is not protected: replace them."
        )
        return [Finding(Health.WARNING, sentence)]
    replies = await asyncio.gather(*(asker.ask(s.address, zone, RdataType.DNSKEY) for s in serving))
    judged: dict[tuple[Signed, Signed, bool], Finding | None] = {}  # servers mostly say the same
    servers: defaultdict[Finding | None, set[str]] = defaultdict(set)
    for item, reply in zip(serving, replies, strict=True):
        if isinstance(reply, Failure):
            servers[Finding(Health.UNKNOWN, _UNREAD)].add(item.server)
            continue
        if not is_whole(reply):
            servers[Finding(Health.BROKEN, _WITHHELD)].add(item.server)
            continue
        data = Signed.of(item.reply, zone, RdataType.NS)
        case = (Signed.of(reply, zone, RdataType.DNSKEY), data, reply.edns >= 0)
        if case not in judged:
            judged[case] = _judge(anchors, *case)
        servers[judged[case]].add(item.server)
    # Resolvers go on to the next server, so one good server keeps it on the air.
    results = {fault.result if fault else Health.OK for fault in servers}
    is_rejected = results - {Health.UNKNOWN} == {Health.BROKEN}
    findings = [
        Finding(
            Health.WARNING if fault.result is Health.BROKEN else fault.result,
            fault.sentence.format(servers=listed(names)),
        )
        for fault, names in servers.items()
        if fault
    ]
    rejected = tr("Validating resolvers reject it, so many people cannot reach its site or mail.")
    return [Finding(Health.BROKEN, rejected)] * is_rejected + findings


def _judge(anchors: Sequence[Any], keys: Signed, data: Signed, has_edns: bool) -> Finding | None:
    """Its sentence has a blank for the servers."""
    if keys.is_oversized or len(data.signatures) > _MOST_RECORDS:
        return Finding(Health.WARNING, _OVERSIZED)
    if not (trusted := anchored(keys, anchors)):
        return Finding(Health.BROKEN, _NO_MATCH if keys.records else _NO_KEYS)
    if not keys.signatures and not has_edns:  # something on the way may have stripped them
        return Finding(Health.UNKNOWN, _UNREAD)
    warning = None
    for records, signers, fault in (
        (keys, trusted, _NOT_SIGNING),
        (data, keys.records, _DATA_UNSIGNED),
    ):
        genuine = records.signatures_by(signers)
        current = list(filter(_is_current, genuine))
        last = max(current or genuine, key=lambda item: item.expiration, default=None)
        if last is None or (not current and last.expiration > time.time()):
            if records.records:
                return Finding(Health.BROKEN, fault)
        elif not current:
            return Finding(Health.BROKEN, _dated(_EXPIRED, last))
        elif _ends_soon(last):
            warning = Finding(Health.WARNING, _dated(_EXPIRING, last))
    return warning


def _ends_soon(signature: Any) -> bool:
    # Some servers sign each answer as they send it, for a day or two. That is no neglect.
    is_brief = signature.expiration - signature.inception <= _SOON
    is_made_on_demand = is_brief and signature.type_covered != RdataType.DNSKEY
    return bool(signature.expiration - time.time() < _SOON and not is_made_on_demand)


def _dated(sentence: str, signature: Any) -> str:
    return sentence.replace("{day}", day_text(datetime.fromtimestamp(signature.expiration, UTC)))
