"""Reading a registry's own fields back out of a command, and holding a reading against them."""

from collections.abc import Iterator

from console.epp.document import Element
from console.epp.domain import DomainContact
from console.epp.masking import MASK
from console.epp.namespaces import Kind
from console.epp.national.replies import described_parts, state_values
from console.epp.national.values import is_same, read_values, shown
from console.epp.objects import ObjectInfo
from console.epp.response import Response
from console.i18n import tr
from console.registries.catalogue import catalogue
from console.registries.model import Field
from console.registries.paths import namespace_of


def sent_values(root: Element, kind: Kind, occasion: str) -> Iterator[tuple[Field, list[str]]]:
    holder = root.find("{*}command/{*}extension")
    owners = (
        catalogue().owner_of(namespace_of(part)) for part in (() if holder is None else holder)
    )
    if holder is not None and (description := next(filter(None, owners), None)):
        fields = description.fields_of(kind, occasion)
        values = read_values(fields, holder)
        yield from ((item, values[item.key]) for item in fields if item.key in values)


def sent_contacts(root: Element, occasion: str) -> tuple[DomainContact, ...]:
    sent = sent_values(root, Kind.DOMAIN, occasion)
    return tuple(
        DomainContact(item.role, text) for item, texts in sent if item.role for text in texts
    )


def field_evidence(root: Element, reading: Response) -> dict[str, bool]:
    """Nothing for a value that is masked, or that the reading leaves out."""
    info, held = reading.find(ObjectInfo), state_values(reading)
    if info is None or not any(part.is_state for part in described_parts(reading)):
        return {}
    found: dict[str, bool] = {}
    for occasion in ("create", "update", "add", "remove"):
        for field, texts in sent_values(root, info.kind, occasion):
            now = [text for text in held.get(field.key, ()) if text]
            if "info" in field.on and not field.role and MASK not in (*texts, *now):
                found |= _findings(field, occasion, list(filter(None, texts)), now)
    return found


def _findings(field: Field, occasion: str, sent: list[str], now: list[str]) -> dict[str, bool]:
    def is_held(text: str) -> bool:
        return any(is_same(field, text, other) for other in now)

    def wish(template: str, texts: list[str]) -> str:
        return template.format(field=field.title, item=shown(field, texts) or tr("none"))

    if occasion == "remove":
        return {wish(tr("{field} without {item}"), [text]): not is_held(text) for text in sent}
    if occasion == "add":
        return {wish(tr("{field}: {item}"), [text]): is_held(text) for text in sent}
    if sent and not now:
        return {}
    return {wish(tr("{field}: {item}"), sent): all(map(is_held, sent)) and bool(sent or not now)}
