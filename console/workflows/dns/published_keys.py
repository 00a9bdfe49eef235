"""The records that a zone offers for its registry: CDS, CDNSKEY, or its key-signing keys."""

import asyncio
from collections.abc import Sequence

from dns.message import Message
from dns.rdatatype import RdataType

from console.errors import InputError
from console.i18n import tr
from console.records import dataclass
from console.workflows.dns.asker import Asker
from console.workflows.dns.delegation import Delegation
from console.workflows.dns.servers import survey
from console.workflows.dns.signatures import Signed, anchored, is_whole, usable_anchors

_ENTRY_POINT, _REVOKED, _DELETE = 0x01, 0x80, 0


@dataclass(frozen=True)
class Offer:
    kind: str  # "CDS", "CDNSKEY" or "DNSKEY"
    lines: tuple[str, ...]
    is_vouched_for: bool  # by a DS record or key that the registry has now


async def published_keys(asker: Asker, delegation: Delegation, *, takes_ds: bool) -> Offer:
    found = await survey(asker, delegation)
    if obstacles := [*found.faults, *(doubt.sentence for doubt in found.doubts)]:
        raise InputError(tr("Not every name server could be asked."), obstacles[0])
    if not found.serving:
        raise InputError(tr("It has no name server that can be asked."))
    addresses, zone = [item.address for item in found.serving], delegation.name
    kinds = (*[RdataType.CDS] * takes_ds, RdataType.CDNSKEY, RdataType.DNSKEY)
    sets = await asyncio.gather(*(_from_all(asker, addresses, zone, kind) for kind in kinds))
    anchors = usable_anchors(delegation.anchors)
    for kind, offered in zip(kinds, sets, strict=True):
        if lines := _agreed_lines(kind, offered):
            # RFC 7344 section 4.1: the key set, and the offer, are signed by a registered key.
            is_vouched_for = all(
                keys.is_signed_by(trusted := anchored(keys, anchors)) and own.is_signed_by(trusted)
                for keys, own in zip(sets[-1], offered, strict=True)
            )
            return Offer(kind.name, lines, is_vouched_for)
    raise InputError(tr("The zone publishes no keys."), tr("Have its DNS provider sign it first."))


async def _from_all(
    asker: Asker, addresses: Sequence[str], zone: str, kind: RdataType
) -> list[Signed]:
    replies = await asyncio.gather(*(asker.ask(address, zone, kind) for address in addresses))
    whole = [reply for reply in replies if isinstance(reply, Message) and is_whole(reply)]
    sets = [Signed.of(reply, zone, kind) for reply in whole]
    if len(whole) < len(replies) or any(item.is_oversized for item in sets):
        raise InputError(tr("A name server gave no usable answer about {kind}.", kind=kind.name))
    return sets


def _agreed_lines(kind: RdataType, sets: Sequence[Signed]) -> tuple[str, ...]:
    offers = {item.records for item in sets}
    if kind is RdataType.DNSKEY:
        offers = {
            frozenset(key for key in keys if key.flags & (_ENTRY_POINT | _REVOKED) == _ENTRY_POINT)
            or keys  # one key may do all the signing, without the flag
            for keys in offers
        }
    if len(offers) > 1:
        raise InputError(
            tr("The name servers disagree on the zone's {kind} records.", kind=kind.name),
            tr("Try again once they have all caught up."),
        )
    (records,) = offers
    if any(record.algorithm == _DELETE for record in records):
        raise InputError(
            tr("The zone asks for its DNSSEC records to be removed (RFC 8078)."),
            tr("If its holder confirms that, untick them."),
        )
    return tuple(sorted(f"{kind.name} {record.to_text(chunksize=0)}" for record in records))
