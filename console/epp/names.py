"""Domain and host names in their two forms, by IDNA 2008."""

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
                tr("“{name}” is not a valid international name: {why}.", name=name, why=error)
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
