"""Domain and host names in their two forms, by IDNA 2008."""

import ipaddress
import re
import unicodedata

from console.epp.namespaces import Kind
from console.errors import InputError
from console.i18n import tr

_LABEL = re.compile(r"[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?")
_MAX_NAME = 253
# Scripts that one language writes together (UTS 39, "highly restrictive").
_WRITTEN_TOGETHER = (
    {"LATIN", "CJK", "HIRAGANA", "KATAKANA"},
    {"LATIN", "CJK", "HANGUL"},
    {"LATIN", "CJK", "BOPOMOFO"},
)


def to_ascii(typed: str) -> str:
    """The lower-case A-label form that goes to the registry."""
    name = typed.strip()
    if len(name) > 4 * _MAX_NAME:
        raise InputError(tr("A name has at most {limit} characters.", limit=_MAX_NAME))
    if not name.isascii():
        import idna

        try:
            name = idna.encode(name, uts46=True).decode()
        except UnicodeError as error:
            raise InputError(
                tr(
                    "“{name}” is not a valid international name: {why}.",
                    name=name,
                    why=_fault(error),
                )
            ) from None
    name = name.lower().removesuffix(".")
    if len(name) > _MAX_NAME:
        raise InputError(tr("A name has at most {limit} characters.", limit=_MAX_NAME))
    if not all(map(_LABEL.fullmatch, name.split("."))):
        raise InputError(
            tr("“{name}” is not a valid name.", name=typed.strip()),
            tr("Each part takes 1 to 63 letters, digits and inner hyphens."),
        )
    if "." not in name:
        raise InputError(tr("“{name}” needs its ending, as in {name}.example.", name=typed.strip()))
    return name


def _fault(error: UnicodeError) -> str:
    """idna's complaint, in words for staff."""
    import idna

    if isinstance(error, idna.IDNABidiError):
        return tr("it breaks the rules for names that are written from right to left")
    if not (found := re.search(r"U\+([0-9A-F]{4,6})", str(error))):
        return tr(
            "each part takes letters, digits and inner hyphens, at most 63 in its xn-- form, and "
            "does not begin with an accent"
        )
    char = chr(int(found[1], 16))
    if char == "\ufffd" or unicodedata.category(char) == "Cs":
        return tr("it has a stray byte, or was saved in another encoding")
    if char.isspace():
        return tr("it has a space")
    shown = f"“{char}”" if char.isprintable() else tr("an invisible character")
    return tr("{character} ({code}) is not allowed there", character=shown, code=found[0])


def to_unicode(name: str) -> str:
    """The form that people read; `name` itself where it has no other."""
    if "xn--" not in name.lower():
        return name
    import idna

    try:
        return idna.decode(name)
    except UnicodeError:
        return name


def both_forms(name: str) -> str:
    readable = to_unicode(name)
    return name if readable == name else f"{readable} ({name})"


def canonical(kind: Kind, name: str) -> str:
    """One spelling for a name from a registry, which may answer in capitals or in Unicode."""
    if kind is Kind.CONTACT:
        return name
    if kind.is_set:
        return name.upper()
    if name.isascii() and name.islower() and name[-1].isalnum() and name[0].isalnum():
        return name
    try:
        return to_ascii(name)
    except InputError:
        return name.lower()


def is_under(host: str, domain: str) -> bool:
    return host == domain or host.endswith(f".{domain}")


def mixed_scripts(name: str) -> list[str]:
    """The scripts of the first label that mixes them as look-alike names do, else nothing."""
    for label in to_unicode(name).split("."):
        scripts = {
            re.split("[ -]", unicodedata.name(letter, "UNKNOWN"))[0]
            for letter in label
            if unicodedata.category(letter) in ("Ll", "Lu", "Lo")
        }
        if len(scripts) > 1 and not any(scripts <= usual for usual in _WRITTEN_TOGETHER):
            return sorted(script.title() for script in scripts)
    return []


def canonical_address(address: str) -> str:
    try:
        return str(ipaddress.ip_address(address))
    except ValueError:
        return address
