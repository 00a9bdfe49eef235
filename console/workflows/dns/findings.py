"""A finding: one sentence, with what to do, and how grave it is."""

from collections.abc import Collection

from console.epp.names import to_unicode
from console.i18n import tr
from console.records import dataclass
from console.store.dns_checks import Health

_MOST_NAMED = 6


@dataclass(frozen=True)
class Finding:
    result: Health
    sentence: str


def listed(names: Collection[str]) -> str:
    shown = ", ".join(map(to_unicode, sorted(set(names))[:_MOST_NAMED]))
    more = len(set(names)) - _MOST_NAMED
    return tr("{names} and {n:,} more", names=shown, n=more) if more > 0 else shown or tr("none")
