"""Putting TTLs back."""

from console.epp.response import Response
from console.extensions.ttl.wire import SetTtls, Ttl, Ttls
from console.workflows.activity.undoing import Undoing


def _seconds(reading: Response) -> dict[str, int | None]:
    found = reading.find(Ttls)
    return {ttl.record_type: ttl.seconds for ttl in found.ttls} if found else {}


def _undo(before: Response, after: Response, now: Response) -> SetTtls | None:
    old, new, held = map(_seconds, (before, after, now))
    ttls = tuple(
        Ttl(record_type, old.get(record_type))
        for record_type in old | new
        if old.get(record_type) not in (new.get(record_type), held.get(record_type))
    )
    return SetTtls("update", ttls) if ttls else None


UNDOING = Undoing("ttl", _undo)
