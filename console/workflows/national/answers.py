"""From what people type into a registry's own fields to what it is sent, and back."""

import base64
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from datetime import UTC, datetime
from pathlib import Path

from console.epp.builder import stamp
from console.epp.masking import MASK
from console.epp.namespaces import SETS, Kind
from console.epp.national.adapting import FieldValues
from console.epp.national.registry import Registry
from console.epp.national.values import is_same, shown
from console.epp.reader import read_count
from console.errors import InputError
from console.i18n import tr
from console.registries.model import Condition, Field, Values
from console.user_files import read_at_most, typed_path
from console.workflows import user_input
from console.workflows.user_input import tidy

_LARGEST_FILE = 8 * 1024 * 1024


class MaskedValueNeeded(InputError):
    """The change would send this field empty, and so erase it."""

    def __init__(self, field: Field, changed: Field) -> None:
        words = tr(
            "Type “{field}” again: it is sent with “{changed}”, and is kept only masked.",
            field=field.title,
            changed=changed.title,
        )
        super().__init__(words)
        self.field = field


def wire_texts(field: Field, typed: str) -> tuple[str, ...]:
    if field.kind == "file":
        return (_attachment(field, typed_path(typed)),) if typed.strip() else ()
    if field.kind == "name-servers":
        return tuple(" ".join((s.name, *s.addresses)) for s in user_input.nameservers(typed))
    parts = [typed] if field.most == 1 else typed.splitlines()
    texts = tuple(dict.fromkeys(_wire_text(field, text) for part in parts if (text := tidy(part))))
    if 0 < field.most < len(texts):
        raise InputError(tr("It takes at most {n}, one on each line.", n=field.most))
    return texts


def _attachment(field: Field, path: Path) -> str:
    """Its ending, a colon, and its content in base64."""
    ending = path.suffix.lower().lstrip(".")
    if not ending or (field.endings and ending not in field.endings):
        endings = ", ".join(field.endings)
        raise InputError(tr("The file's name must end in one of: {endings}.", endings=endings))
    data = read_at_most(path, _LARGEST_FILE, tr("The file is larger than 8 MiB."))
    if not data:
        raise InputError(tr("The file is empty."))
    return f"{ending}:{base64.b64encode(data).decode()}"


def _wire_text(field: Field, text: str) -> str:
    if len(text) > field.longest:
        raise InputError(tr("It takes at most {n} characters.", n=field.longest))
    if field.pattern and not re.fullmatch(field.pattern, text):
        advice = tr("For example: {example}", example=field.example) if field.example else ""
        raise InputError(tr("This is not in the form that the registry takes."), advice)
    if field.kind in ("number", "amount"):
        least, most = field.between or (0, 10**15)
        if (number := read_count(text)) is None or not least <= number <= most:
            raise InputError(tr("Give a whole number from {a} to {b:,}.", a=least, b=most))
        return str(number)
    if field.kind in ("day", "time", "unix-time"):
        return _moment_text(field.kind, text)
    if field.kind == "phone":
        phone = user_input.phone(text, "")
        return phone.number if phone else ""
    readers: dict[str, Callable[[str], str]] = {
        "domain": user_input.domain_name,
        "host": user_input.host_name,
        "email": user_input.email,
        **dict.fromkeys(SETS, user_input.set_id),
    }
    return readers.get(field.kind, str)(text)


def _moment_text(kind: str, typed: str) -> str:
    is_now = typed.casefold() in (tr("now"), tr("today"))
    when = datetime.now(UTC) if is_now else user_input.moment(typed)
    if kind == "day":
        return when.date().isoformat()
    return stamp(when) if kind == "time" else str(int(when.timestamp()))


def applies(field: Field, values: Values, among: Collection[str]) -> bool:
    """A condition on a field that this form lacks cannot rule anything out."""
    tests = {key: test for key, test in field.when.tests.items() if key in among}
    return Condition(tests).holds(values)


def lacking(field: Field, values: Values) -> bool:
    return bool(field.required and field.required.holds(values)) and not values.get(field.key)


def advice_on(fields: Iterable[Field], values: Values) -> list[str]:
    """For what is only thought to be needed: the registry has the last word."""
    return [
        tr("The registry may also want: {field}", field=item.title)
        for item in fields
        if item.advised and item.advised.holds(values) and not values.get(item.key)
    ]


def editable_fields(registry: Registry, kind: Kind, occasion: str) -> list[Field]:
    """In the description's order. Roles are edited among the domain's contacts."""
    placed = {item.key: item for item in registry.fields(kind, occasion)}
    if occasion != "update":
        return [item for item in placed.values() if not item.role]
    placed |= {item.key: item for item in registry.fields(kind, "add")}
    order = registry.description.objects[kind].fields
    return [placed[key] for key in order if key in placed and not placed[key].role]


def sent_with(field: Field, fields: Iterable[Field], *, whole: bool) -> list[Field]:
    """An element and its attributes go together."""
    if not field.path or "add" in field.on:
        return []
    return [item for item in fields if item.path and (whole or item.path.steps == field.path.steps)]


def change_between(
    fields: Sequence[Field], held: Values, wanted: Values, *, whole: bool = False
) -> tuple[FieldValues, list[str]]:
    """What an update sends, and that in words. A field that `wanted` lacks stays as it is."""
    given: dict[str, Sequence[str]] = {}
    added, removed, lines = {}, {}, []
    for field in (item for item in fields if item.key in wanted and item.path):
        old, new = [text for text in held.get(field.key, ()) if text], wanted[field.key]
        more = [text for text in new if not any(is_same(field, text, was) for was in old)]
        less = [was for was in old if not any(is_same(field, text, was) for text in new)]
        if not (more or less) or (MASK in old and not new):
            continue
        if "add" in field.on:
            added[field.key], removed[field.key] = more, less
        else:
            given[field.key] = new or ("",)
        now = tr("given") if field.is_secret else shown(field, new) or tr("none")
        lines.append(tr("{field}: {item}", field=field.title, item=now))
    for changed in [item for item in fields if item.key in given]:
        for field in sent_with(changed, fields, whole=whole):
            if wanted.get(field.key):
                given.setdefault(field.key, wanted[field.key])
            elif MASK in held.get(field.key, ()):
                raise MaskedValueNeeded(field, changed)
    return FieldValues(given, added, removed), lines
