"""A described field's values: out of a frame, into one, and as people and scripts read them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

from console.epp.builder import BUILDERS
from console.epp.document import Element
from console.epp.host import address_elements
from console.epp.masking import MASK
from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.epp.reader import read_amount, read_count, read_time
from console.epp.statuses import status_name
from console.epp.values import money
from console.errors import InputError
from console.i18n import day_text, moment_text, month_name, tr
from console.registries.model import Field, Values, is_yes
from console.registries.paths import Path, is_alike, name_of, text_of

_MOST_SHOWN = 25


def read_values(
    fields: Iterable[Field], start: Element, used: set[Element] | None = None
) -> dict[str, list[Any]]:
    """Only of the fields that are there. `used` gains the elements that were read."""
    used = set() if used is None else used
    values = {item.key: _read(item, item.path, start, used) for item in fields if item.path}
    return {key: found for key, found in values.items() if found}


def _read(field: Field, path: Path, start: Element, used: set[Element]) -> list[Any]:
    found = path.texts(start)
    if field.fields:
        return [read_values(field.fields.values(), element, used) for element, _ in found]
    used.update(element for element, _ in found)
    keys = {what for step in path.steps for what, _ in step.tests}
    holders = (holder for element, _ in found for holder in element.iterancestors()) if keys else ()
    used.update(child for holder in holders for child in holder if name_of(child) in keys)
    if field.kind == "mark":
        return ["true"] * bool(found)
    if field.kind == "name-servers":
        hosts = [host for element, _ in found for host in element]
        used.update(part for host in hosts for part in host.iter())
        return [" ".join(filter(None, map(text_of, host.iter()))) for host in hosts]
    if field.pair:
        return [text for _, whole in found if (text := _half_of_pair(field.pair, whole))]
    return [text for _, text in found]


def _half_of_pair(pair: str, whole: str) -> str:
    """Of "Key=first/second", the key alone names the first, and "Key/" the second."""
    found = re.search(rf"(?:^| ){re.escape(pair.rstrip('/'))}=([^ /]*)/?(\S*)", whole, re.I)
    return found[1 + pair.endswith("/")] if found else ""


def write_values(
    fields: Iterable[Field], values: Values, start: Element, uris: Mapping[str, str]
) -> None:
    for field in fields:
        for text in values.get(field.key, ()) if field.path else ():
            assert field.path is not None
            try:
                _write(field, field.path, text, start, uris)
            except ValueError:
                raise InputError(
                    tr("“{field}” has a control character, which XML forbids.", field=field.title)
                ) from None


def _write(field: Field, path: Path, text: str, start: Element, uris: Mapping[str, str]) -> None:
    if field.kind == "mark":
        path.reach(start, uris)
    elif field.kind == "file":
        element, (ending, _, content) = path.reach(start, uris), text.partition(":")
        element.set("type", ending)
        element.text = content
    elif field.kind == "name-servers":
        xml, (name, *addresses) = BUILDERS[Kind.DOMAIN], text.split()
        glue = address_elements(xml, "hostAddr", tuple(addresses))
        path.reach(start, uris).append(xml("hostAttr", xml("hostName", name), glue))
    elif field.pair and text:
        element = path.reach(start, uris)
        more = f"/{text}" if field.pair.endswith("/") else f" {field.pair}={text}"
        element.text = f"{element.text or ''}{more}".strip()
    elif not field.pair:
        path.write(start, uris, text)


def is_same(field: Field, one: str, other: str) -> bool:
    if field.kind in ("flag", "time", "number") and one and other:
        return bool(typed_value(field, one) == typed_value(field, other))
    return is_alike(one, other)


def typed_values(fields: Iterable[Field], values: Values) -> dict[str, Any]:
    """For scripts: every field has its key, and one that can repeat is always a list."""
    typed = {}
    for field in fields:
        found = [typed_value(field, value) for value in values.get(field.key, ())]
        nothing = False if field.kind == "mark" else None
        typed[field.key] = found if field.most != 1 else next(iter(found), nothing)
    return typed


def typed_value(field: Field, value: Any) -> Any:
    """Text that is not of the field's kind stays text."""
    if field.fields:
        return typed_values(field.fields.values(), value)
    if field.kind in ("flag", "mark"):
        return is_yes(value)
    readers = {
        "number": read_count,
        "amount": read_amount,
        "time": read_time,
        "unix-time": _since_1970,
    }
    typed = readers[field.kind](value) if field.kind in readers else None
    return value if typed is None else typed


def _since_1970(text: str) -> datetime | None:
    seconds = read_count(text)
    return datetime.fromtimestamp(seconds, UTC) if seconds and seconds < 10**11 else None


def shown(field: Field, values: Sequence[Any], most: int = _MOST_SHOWN) -> str:
    texts = list(dict.fromkeys(filter(None, (_shown(field, value) for value in values))))
    are_sentences = all(text.endswith(".") for text in texts)
    listed = ("\n" if field.fields else " " if are_sentences else ", ").join(texts[:most])
    if len(texts) > most:
        return tr("{names} and {n:,} more", names=listed, n=len(texts) - most)
    return listed


def _shown(field: Field, value: Any) -> str:
    if field.fields:
        return "; ".join(
            f"{title}: {text}" for title, text in facts_of(field.fields.values(), value)
        )
    if value == MASK:
        return tr("Masked")
    typed = typed_value(field, value)
    if isinstance(typed, bool):
        return tr("Yes") if typed else tr("No")
    if isinstance(typed, datetime):
        return moment_text(typed) if field.kind == "unix-time" else day_text(typed)
    if field.kind == "day" and (day := read_time(value)):
        return f"{day.day} {month_name(day.month)} {day.year}"
    if field.kind == "amount" and (amount := read_amount(value)) is not None:
        return money(amount, None)
    if field.kind in ("domain", "host"):
        return to_unicode(value.rstrip("."))
    if field.kind == "status":
        return status_name(value)
    return next(
        (words for code, words in field.choices.items() if is_alike(code, value)), str(value)
    )


def facts_of(fields: Iterable[Field], values: Values) -> list[tuple[str, str]]:
    facts = ((field.title, shown(field, values.get(field.key, ()))) for field in fields)
    return [fact for fact in facts if fact[1]]
