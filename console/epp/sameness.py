"""Knowing a reply for the same as a stored one, without parsing it."""

from collections.abc import Iterable

from console.epp.masking import MASK, Masked
from console.epp.response import Response
from console.records import dataclass

_CLIENT, _SERVER = "clTRID>", "svTRID>"
_MOST_ENVELOPES = 100


@dataclass(frozen=True)
class Unchanged(Response):
    """It has no data, for that is the stored reading's."""


def split_reply(frame: str) -> tuple[str, str, str]:
    """What stands before its data; the data, with any extension; and from the ids on."""
    start = frame.rfind("<", 0, max(frame.find("resData"), 0))
    end = frame.rfind("<", 0, max(frame.find("trID>", start), 0))
    return (frame[:start], frame[start:end], frame[end:]) if 0 <= start < end else (frame, "", "")


def is_same_reading(one: str, other: str) -> bool:
    """Most replies differ from the last in their envelope alone, and need no comparing."""
    return (split_reply(one)[1] or one) == (split_reply(other)[1] or other)


class Envelopes:
    """Those that were parsed, and found to be plain successes."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, ...], Response] = {}

    def learn(self, frame: str, response: Response) -> None:
        head, body, tail = split_reply(frame)
        rest, *ids = _without_ids(tail)
        is_plain = response.code == 1000 and not (response.warnings or MASK in head + tail)
        if body and is_plain and ids == [response.client_trid, response.server_trid]:
            if len(self._known) >= _MOST_ENVELOPES:
                self._known.clear()
            self._known[head, rest] = response

    def recognise(
        self, stored: str, text: str, echoes: Iterable[str]
    ) -> tuple[Masked, Unchanged] | None:
        """`stored` is masked, and `text` is not."""
        head, body, tail = split_reply(text)
        rest, client_trid, server_trid = _without_ids(tail)
        kept, model = split_reply(stored)[1], self._known.get((head, rest))
        if model is None or (secrets := _under_masks(kept, body)) is None:
            return None
        masked = head + kept + tail
        if any(secret and secret in masked for secret in (*echoes, *secrets)):
            return None
        return Masked(masked, ()), Unchanged(model.results, client_trid, server_trid)


def _without_ids(tail: str) -> tuple[str, str | None, str | None]:
    ids: list[str | None] = []
    for mark in (_CLIENT, _SERVER):
        before, _, after = tail.partition(mark)
        found, end, after = after.partition("<")
        is_plain = end and "&" not in found and found.split() == [found]
        tail = f"{before}{mark}<{after}" if is_plain else tail
        ids.append(found if is_plain else None)
    return tail, ids[0], ids[1]


def _under_masks(masked: str, text: str) -> list[str] | None:
    """What `text` has in the place of each mask, if it is the same in all else."""
    first, *parts = masked.split(MASK)
    position, secrets = len(first), []
    if not masked or not text.startswith(first):
        return None
    for part in parts:
        end = text.find("<", position)
        if not (part.startswith("<") and text.startswith(part, end)):
            return None
        if not (secret := text[position:end].strip()):
            return None
        secrets.append(secret.strip("*"))
        position = end + len(part)
    return secrets if position == len(text) else None
