"""Telling a column of transfer codes or passwords, which no file of ours may hold."""

import re
from collections.abc import Iterable

from console.epp.masking.vocabulary import Secrecy, secrecy_of
from console.store.listing import folded

_JUDGED = 2000
_SECRET_HEADING = re.compile(
    r"kennw(ort|oerter|orter)|passw|mots? de passe|contrasena|wachtwoord|losenord|adgangskode"
    r"|salasana|парол|パスワード|密码|(auth|epp|transfer|transfert|verhuis|umzugs)\W?(c|k)ode"
    r"|\b(senha|haslo|heslo|sifre|clave|mdp|auth)\b|^epp$"
)
_CODE_HEADING = re.compile(r"\b(codes?|kode?|codigo|codice|код)\b|\b(keys?|schlussel|cle)$")
_HARMLESS_CODE = re.compile(
    r"\b(post(al|ale)?|zip|country|pays|area|region|state|dial\w*|currency|language|customer|client"
    r"|cost|billing|product|project|department|tax|vat|status|reseller|branch|sort|bank)\b"
)
# A word or a number, or several joined as in a customer's number: "Office365", "INV-2024/07".
_READABLE_PART = re.compile(r"(\d*([A-Z]?[a-z]+|[A-Z]+)|([A-Z][a-z]{2,})+)?\d*")
_JOINTS = re.compile(r"[-_./:,;()'&]")
_ADDRESS = re.compile(r"[\w.+-]+@[\w-]+(\.[\w-]+)+|https?://[^@]+|[\w-]+(\.[\w-]+)*\.[a-z]{2,}")
_TIME_OR_AMOUNT = re.compile(r"[\d:./+T-]+Z?|[A-Z]{0,3}[$#]?[\d.,]+%?(/?[A-Za-z]{1,5})?")


def heading_tells(heading: str) -> bool:
    if secrecy_of(heading) not in (Secrecy.NONE, Secrecy.PERSONAL):
        return True
    words = " ".join(re.findall(r"[^\W\d_]+", folded(heading)))
    return bool(
        _SECRET_HEADING.search(words)
        or (_CODE_HEADING.search(words) and not _HARMLESS_CODE.search(words))
    )


def values_tell(cells: Iterable[str]) -> bool:
    """Each value counts once, so that many a "none" hides no codes."""
    values = list(dict.fromkeys(filter(None, cells)))
    judged = values[:: len(values) // _JUDGED + 1]
    return bool(judged) and 2 * sum(map(_looks_random, judged)) >= len(judged)


def _looks_random(value: str) -> bool:
    if not (6 <= len(value) <= 128 and value.isascii()) or len(value.split()) > 1:
        return False
    if not re.search("[A-Za-z]", value) or any(
        known.fullmatch(value) for known in (_ADDRESS, _TIME_OR_AMOUNT)
    ):
        return False
    if value.isalpha():  # "McDonald" and "GoDaddy" change their case too, but seldom
        return len(re.findall("[a-z][A-Z]", value)) > 2 and not _READABLE_PART.fullmatch(value)
    if not re.search(r"\d", value) and (value.islower() or value.istitle()):
        return False
    return not all(map(_READABLE_PART.fullmatch, _JOINTS.split(value)))
