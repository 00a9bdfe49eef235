"""Which names say that they hold a secret, in a vocabulary that the console may not know."""

import re
from collections.abc import Iterable
from enum import Enum, auto
from functools import lru_cache

from console.registries.catalogue import catalogue


class Secrecy(Enum):
    NONE = auto()
    PASSWORD = auto()  # EPP's own: all of the content, whatever it looks like
    AUTH_INFO = auto()  # EPP's own: everything in it but dates
    NAMED = auto()  # "transferToken": its text, and the children that do not merely describe it
    HINTED = auto()  # "tokenForTransfer": its text, if that is one word
    PERSONAL = auto()  # a person's number or papers: hidden, but no code to keep


# Every name with a secrecy holds one of these, so only such tags need reading.
_HINTS = (
    *(b"pw", b"pass", b"pin", b"token", b"secret", b"signature", b"session", b"auth", b"key"),
    *(b"code", b"credential", b"cookie", b"voucher", b"otp", b"orgno", b"udai", b"ident", b"legal"),
)
_OWN = {
    "pw": Secrecy.PASSWORD,
    "newpw": Secrecy.PASSWORD,
    "allocationtoken": Secrecy.PASSWORD,
    "authinfo": Secrecy.AUTH_INFO,
    "pwregistranttransfer": Secrecy.NAMED,
    "orderconfirmationtoken": Secrecy.NONE,  # at .dk, the time when the terms were accepted
    "signature": Secrecy.HINTED,  # with children it is XML Signature, which is public
    **dict.fromkeys(("ident", "identity", "orgno", "legaldocument"), Secrecy.PERSONAL),
}
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_SHORT_STEMS = frozenset(("pw", "pwd", "pass", "pin", "otp", "totp", "udai", "auth"))
_STEM = re.compile(
    r"pass(?:word|wort|wd|phrase|code|key)|secret(?!ar)|token|voucher|credential|cookie|signature"
    r"|auth(?:ori[sz]ation|entication)?(?:info|code|key)|authid$|session(?:id$|key)|pincode"
    r"|(?:api|private|priv|access|secret|transfer|epp|unlock|recovery)key"
    r"|(?:access|secret|security|transfer|epp|unlock|recovery|reset|onetime)code|pwd?$"
)
_THE_THING_ITSELF = frozenset(("value", "hash", "string", "code", "key", "plain", "new", "old"))
_REQUESTS = frozenset(("request", "send", "get", "has", "is", "use", "need", "require", "generate"))
_TIME = r"date|time|timestamp|until|expiry|expires|expired|expiration|validity|ttl|lifetime"
_IS_TIME = re.compile(rf"(?:{_TIME}|(?:ed|es)(?:at|on)|valid(?:to|from))$")
_DESCRIBES = re.compile(
    r"(?:name|domain|object|contact|registrant|registrar|user|provider|issuer|type|kind|status"
    r"|state|method|algorithm|format|length|count|days|period|policy|rules?|reminder|reason"
    r"|description|desc|msg|message|note|url|uri|email|required|requested|request|enabled|sent"
    r"|result|scope|purpose|action|roid|clid|trid)$"
)
_FLAG_OR_DATE = re.compile(
    r"true|false|yes|no|on|off|none|null|[01yn]|\d{4}-\d\d-\d\d(?:[T ][\d:.]+)?(?:Z|[+-][\d:]+)?",
    re.IGNORECASE,
)


def hints_in(text: str, more: Iterable[str] = ()) -> list[int]:
    """Where a name may tell of a secret, in order; of several in one tag or text, not all."""
    lowered = text.encode("ascii", "replace").lower()  # keeps every position
    lowered = lowered.replace(b"result code", b"result ----", 1)  # spares most replies all work
    positions = []
    for hint in (*_HINTS, *(name.lower().encode("ascii", "replace") for name in more if name)):
        position = lowered.find(hint)
        while position >= 0:
            positions.append(position)
            position = lowered.find(b"<", position)
            position = position if position < 0 else lowered.find(hint, position)
    return sorted(positions)


def declared_in(text: str) -> dict[str, Secrecy]:
    """The elements that the descriptions of this frame's namespaces call secret."""
    declared: dict[str, Secrecy] = {}
    for description in catalogue().owners_in(text):
        declared |= dict.fromkeys(description.personal, Secrecy.PERSONAL)
        declared |= dict.fromkeys(description.secret_names, Secrecy.NAMED)
    return declared


@lru_cache(maxsize=2048)
def secrecy_of(name: str) -> Secrecy:
    """`name` is a local name, or the label of a generic entry."""
    words = [word.lower() for word in _WORD.findall(name)]
    if (own := _OWN.get("".join(words))) is not None:
        return own
    if _ends_in_stem(words):
        is_unsure = words[0] in _REQUESTS or words[-1] in ("auth", "pass")
        return Secrecy.HINTED if is_unsure else Secrecy.NAMED
    if words and words[-1] in _THE_THING_ITSELF and _ends_in_stem(words[:-1]):
        return Secrecy.NAMED
    has_stem = _STEM.search("".join(words)) or (_SHORT_STEMS - {"auth"}).intersection(words)
    return Secrecy.HINTED if has_stem and not describes(name) else Secrecy.NONE


def _ends_in_stem(words: list[str]) -> bool:
    joined = "".join(words).removesuffix("s")
    return bool(words) and (
        words[-1] in _SHORT_STEMS
        or any(found.end() == len(joined) for found in _STEM.finditer(joined))
    )


def names_a_time(name: str) -> bool:
    return bool(_IS_TIME.search(re.sub("[_-]", "", name.lower())))


@lru_cache(maxsize=2048)
def describes(name: str) -> bool:
    """Such as `tokenType`: it tells about a secret, and is none."""
    is_id = name == "id" or name.endswith(("Id", "ID", "_id", "-id"))
    return is_id or names_a_time(name) or bool(_DESCRIBES.search(name.lower()))


def can_be_secret(value: str, secrecy: Secrecy) -> bool:
    if secrecy is Secrecy.NONE or not value:
        return False
    if secrecy in (Secrecy.PASSWORD, Secrecy.AUTH_INFO, Secrecy.PERSONAL):
        return True
    if secrecy is Secrecy.HINTED and (" " in value or len(value) < 4):
        return False
    return not _FLAG_OR_DATE.fullmatch(value)
