"""From what people type or paste to the values that EPP wants."""

import ipaddress
import re
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial

from console.epp.contact import Phone
from console.epp.domain import NameServer
from console.epp.names import to_ascii
from console.epp.namespaces import Kind
from console.epp.national.registry import Registry
from console.epp.reader import read_time
from console.errors import InputError
from console.i18n import month_name, tr
from console.registries.model import NewId
from console.store.objects import Remarks

_SEPARATORS = re.compile(r"[\s,;]+")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f]")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_MOMENT = re.compile(
    r"(?:(?P<iso>\d{4}-\d\d-\d\d)|(?P<day>\d\d?) (?P<month>\S+) (?P<year>\d{4}))"
    r"(?:(?:,? |T)(?P<clock>\d\d?:\d\d(?::\d\d(?:\.\d+)?)?))?"
    r" ?(?P<zone>[A-Za-z]{1,5}|(?i:UTC|GMT)? ?[+-][\d:]{1,5})?"
)


def tidy(text: str) -> str:
    return " ".join(text.split())


def words(text: str) -> list[str]:
    return [word for word in _SEPARATORS.split(_INVISIBLE.sub("", text)) if word]


def host_name(pasted: str) -> str:
    """The name in a URL, an e-mail address or a quoted word, as an A-label."""
    text = _INVISIBLE.sub("", pasted).strip().strip("\"'<>()[]“”‘’")
    text = re.sub(r"^(?:[A-Za-z][A-Za-z0-9+.-]*:)?//", "", text)
    text = re.split(r"[/?#]", text, maxsplit=1)[0].rpartition("@")[2]
    return to_ascii(re.sub(r":\d+$", "", text) or pasted)


def domain_name(pasted: str) -> str:
    name = host_name(pasted)
    # www.example is a name of its own; www.acme.example is acme.example's web site.
    return name.removeprefix("www.") if name.count(".") > 1 else name


def contact_id(typed: str, longest: int = 16) -> str:
    text = tidy(typed)
    if not 3 <= len(text) <= longest:
        raise InputError(tr("A contact ID has 3 to {n} characters.", n=longest))
    return text


def set_id(typed: str) -> str:
    text = _INVISIBLE.sub("", typed).strip()
    if not re.fullmatch(r"[!-~]{1,63}", text):
        raise InputError(tr("A set's ID has up to 63 letters, digits and hyphens."))
    return text.upper()


def addresses(text: str) -> tuple[str, ...]:
    found = []
    for word in words(text):
        try:
            if "%" in word:  # an IPv6 scope means something on one computer only
                raise ValueError(word)
            found.append(str(ipaddress.ip_address(word.strip("[]()"))))
        except ValueError:
            raise InputError(tr("“{text}” is not an IPv4 or IPv6 address.", text=word)) from None
    return tuple(dict.fromkeys(found))


def nameservers(text: str) -> tuple[NameServer, ...]:
    """Names, each followed by its addresses if it needs any."""
    servers: dict[str, tuple[str, ...]] = {}
    name = None
    for word in words(text):
        if ":" not in word and not re.fullmatch(r"[\d.()\[\]]+", word):
            name = to_ascii(word)
            servers.setdefault(name, ())
        elif name:
            servers[name] = tuple(dict.fromkeys(servers[name] + addresses(word)))
        else:
            raise InputError(tr("Put the name server's name before its address {ip}.", ip=word))
    return tuple(NameServer(*server) for server in servers.items())


def remarks(note: str, tags: str) -> Remarks:
    names = (tidy(tag).lstrip("#") for tag in re.split("[,;]", _CONTROL.sub("", tags)))
    return Remarks(_CONTROL.sub("", note).strip(), tuple(dict.fromkeys(filter(None, names))))


def names_with_codes(text: str) -> dict[str, str]:
    """Split once only: a code may itself hold commas and spaces."""
    found = {}
    for number, line in enumerate(map(str.strip, text.splitlines()), start=1):
        name, code = [*_SEPARATORS.split(line, maxsplit=1), ""][:2]
        if line and not code:
            raise InputError(tr("Line {n} needs a name, then its transfer code.", n=number))
        if line:
            found[domain_name(name)] = code
    return found


def fingerprint(pasted: str) -> str:
    """Without the label and the spacing that openssl and browsers give it."""
    text = "".join(_INVISIBLE.sub("", pasted).split())
    return re.sub(r"(?i)^sha-?2?-?256(?:fingerprint)?[=:]", "", text)


def moment(typed: str, *, is_local: bool = False) -> datetime:
    """As the console writes it, or as ISO 8601. With no zone it is in UTC, unless `is_local`."""
    found = _MOMENT.fullmatch(tidy(typed))
    try:
        if found and (when := _read_moment(found, is_local)):
            return when
    except (ValueError, OverflowError, OSError):
        pass  # no such day or hour
    raise InputError(tr("Write a time as 10 Dec 2026 14:05 UTC; the day alone will do."))


def _read_moment(found: re.Match[str], is_local: bool) -> datetime | None:
    day = found["iso"]
    if not day:
        months = [month_name(number).casefold() for number in range(1, 13)]
        month = months.index(found["month"].casefold()) + 1
        day = f"{found['year']}-{month:02}-{found['day']:0>2}"
    clock = re.sub(r"^\d:", r"0\g<0>", found["clock"] or "00:00")
    plain, zone = datetime.fromisoformat(f"{day}T{clock}"), (found["zone"] or "").upper()
    if offset := re.fullmatch(r"(?:UTC|GMT)? ?([+-])(\d\d?):?(\d\d)?", zone):
        return read_time(f"{day}T{clock}{offset[1]}{offset[2]:0>2}:{offset[3] or '00'}")
    if zone in ("UTC", "GMT", "Z") or not (zone or is_local):
        return plain.replace(tzinfo=UTC)
    # The name of this computer's zone tells apart the two hours of the night when clocks go back.
    readings = (plain.replace(fold=fold).astimezone() for fold in (0, 1))
    if here := next((when for when in readings if zone in ("", when.tzname())), None):
        return here
    raise InputError(
        tr("“{zone}” is not this computer's time zone on that day.", zone=found["zone"]),
        tr("Write the zone as UTC, or as UTC+01:00."),
    )


def email(typed: str) -> str:
    text = typed.strip().removeprefix("mailto:")
    if not re.fullmatch(r"[^@\s]+@[^@\s]+\.[^@\s.]+", text):
        raise InputError(tr("An e-mail address looks like desk@example.com."))
    return text


def phone(typed: str, country: str) -> Phone | None:
    """A number as dialled in `country`, or from abroad, in EPP's +44.2079460000 form."""
    if not (text := typed.strip()):
        return None
    if exact := re.fullmatch(r"(\+\d{1,3}\.\d{4,14})(?: x(\S+))?", text, re.ASCII):
        return Phone(exact[1], exact[2])
    import phonenumbers

    try:
        number = phonenumbers.parse(text, country.upper() or None)
    except phonenumbers.NumberParseException:
        number = None
    whole = phonenumbers.ValidationResult.IS_POSSIBLE
    if number is None or phonenumbers.is_possible_number_with_reason(number) != whole:
        raise InputError(
            tr("“{text}” is not a whole telephone number.", text=text),
            tr("Include the area code, and pick the country or start with +."),
        )
    national = phonenumbers.national_significant_number(number)
    return Phone(f"+{number.country_code}.{national}", number.extension)


def phone_text(number: Phone | None) -> str:
    """The spelling that `phone` reads back unchanged."""
    if number is None:
        return ""
    return f"{number.number} x{number.extension}" if number.extension else number.number


def name_reader(registry: Registry, kind: Kind) -> Callable[[str], str]:
    if kind is Kind.CONTACT:
        return partial(contact_id, longest=registry.description.contact.longest_id)
    return set_id if kind.is_set else host_name if kind is Kind.HOST else domain_name


def new_id(rule: NewId | None, read_id: Callable[[str], str], typed: str) -> str:
    if rule and not re.fullmatch(rule.pattern, tidy(typed)):
        raise InputError(rule.says)
    return read_id(typed)
