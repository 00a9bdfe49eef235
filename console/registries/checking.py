"""What must hold between the parts of a description."""

import re
from collections.abc import Collection, Mapping

from console.i18n import tr
from console.registries.model import Command, Condition, Description, Field, Reply
from console.registries.paths import Path

# `decode` prints these beside a part's own fields.
_TAKEN_KEYS = ("type", "name", "text", "attributes", "children", "vocabulary", "unknown", "holds")
_STANDARD_VERBS = ("check", "info", "create", "update", "renew", "delete", "transfer")
BLANK = re.compile(r"\{(\w+)\}")


class Fault(Exception):
    def __init__(self, key: str, why: str) -> None:
        super().__init__(why)
        self.key = key
        self.why = why


def check(description: Description) -> None:
    for kind, table in description.objects.items():
        _check_fields(table.fields, kind, ["country"] * (kind == "contact"))
        for occasion in ("create", "update", "add", "remove", "info"):
            _check_placed(description.fields_of(kind, occasion), kind)
        for mark in table.info_marks:
            _check_start(mark, f"{kind}.info_marks")
            _check_buildable(mark, f"{kind}.info_marks")
    for kind in ("contact", "nsset", "keyset"):
        if rule := getattr(description, kind).new_id:
            _check_pattern(rule.pattern, f"{kind}.new_id.pattern")
    for name in ("transfer", "renewal", "deletion"):
        order = getattr(description, name)
        _check_fields(order.fields, name)
        _check_placed(order.placed(), name)
        _check_periods(order.periods, f"{name}.periods")
        for mark in order.marks:
            _check_start(mark, f"{name}.marks")
            _check_buildable(mark, f"{name}.marks")
    _check_periods(description.domain.periods, "domain.periods")
    _require(description.domain.required_roles, description.domain.roles, "domain.required_roles")
    for name in ("only_read", "unannounced"):
        _require(getattr(description, name), description.namespaces, name)
    _require(description.replaces.values(), description.namespaces, "replaces")
    if description.https and not re.fullmatch(r"[!-~][ -~]*", description.https.content_type):
        raise Fault("https.content_type", tr("it must be a media type, such as text/xml"))
    for operation, absence in description.absent.items():
        named = [absence.instead] * bool(absence.instead)
        _require(named, description.commands, f"absent.{operation}.instead")
        named = [absence.while_offered] * bool(absence.while_offered)
        _require(named, description.namespaces, f"absent.{operation}.while_offered")
    for key, command in description.commands.items():
        _check_command(command, f"commands.{key}")
        queries = [item.key for item in description.commands.values() if item.is_query]
        _require([command.then] * bool(command.then), queries, f"commands.{key}.then")
    for key, reply in description.replies.items():
        _check_reply(reply, f"replies.{key}")


def _require(named: Collection[str], known: Collection[str], place: str) -> None:
    for name in named:
        if name not in known:
            among = ", ".join(known) or tr("none")
            raise Fault(place, tr("“{name}” is not among: {known}", name=name, known=among))


def _check_start(path: Path, place: str) -> None:
    if not path.steps or not path.steps[0].prefix:
        raise Fault(place, tr("the whole path must begin with a prefix, as in ext:create"))


def _check_buildable(path: Path | None, place: str) -> None:
    if path and any(step.name == "*" for step in path.steps):
        raise Fault(place, tr("what is sent needs the name of each element, and no *"))


def _check_placed(fields: Collection[Field], place: str) -> None:
    for item in fields:
        if item.path:
            _check_start(item.path, f"{place}.fields.{item.key}.path")
        if item.on != ("info",):
            _check_buildable(item.path, f"{place}.fields.{item.key}.path")


def _check_periods(periods: Collection[str] | None, place: str) -> None:
    if not all(re.fullmatch(r"[1-9]\d?[ym]", period) for period in periods or ()):
        raise Fault(place, tr('a period is written as "2y" or "3m"'))


def _check_fields(fields: Mapping[str, Field], table: str, more: Collection[str] = ()) -> None:
    for key, item in fields.items():
        place = f"{table}.fields.{key}"
        if key in _TAKEN_KEYS and table.count(".fields.") == 0:
            raise Fault(place, tr("this name is taken; choose another"))
        for name in ("when", "required", "advised"):
            condition: Condition = getattr(item, name) or Condition()
            _require(condition.tests, [*fields, *more], f"{place}.{name}")
        if item.fields and item.kind != "text":
            raise Fault(f"{place}.kind", tr("a group of fields has no kind"))
        if item.kind == "choice" and not item.choices:
            raise Fault(f"{place}.choices", tr("it is missing"))
        for name in ("spelling", "between"):
            if len(getattr(item, name)) not in (2, 0 if name == "between" else 2):
                raise Fault(f"{place}.{name}", tr("it must have two values"))
        _check_pattern(item.pattern, f"{place}.pattern")
        _check_fields(item.fields, place)


def _check_pattern(pattern: str, place: str) -> None:
    try:
        re.compile(pattern)
    except (re.error, OverflowError, RecursionError) as error:
        raise Fault(place, tr("it is no regular expression: {why}", why=error)) from None


def _check_command(command: Command, place: str) -> None:
    _check_fields(command.fields, place)
    for name in ("at", "name", "trid", "each_month"):
        _check_buildable(getattr(command, name), f"{place}.{name}")
    for path in (*command.marks, *command.fills, *(item.path for item in command.placed())):
        _check_buildable(path, place)
    start = command.at.steps[0].name if command.at.is_from_root and command.at.steps else ""
    if start not in ("command", "extension"):
        raise Fault(f"{place}.at", tr("it must begin with /command or /extension"))
    if command.name is None and command.about != "account":
        raise Fault(f"{place}.name", tr("it is missing"))
    if command.trid is None and start == "extension":
        raise Fault(f"{place}.trid", tr("it is missing"))
    is_standard = command.at.prefixes <= {"domain", "host", "contact"}
    if is_standard and not command.marks and command.at.steps[-1].name in _STANDARD_VERBS:
        raise Fault(f"{place}.marks", tr("nothing tells this command from the standard one"))


def _check_reply(reply: Reply, place: str) -> None:
    _check_start(reply.at, f"{place}.at")
    _check_fields(reply.fields, place)
    for name in ("holds", "held_before"):
        path = getattr(reply, name)
        if path and not all(item.steps for item in (path, *path.others)):
            raise Fault(f"{place}.{name}", tr("it must lead to an element inside the part"))
    known = [*reply.fields, "text"]
    _require(BLANK.findall(reply.sentence), known, f"{place}.sentence")
    for key, case in reply.cases.items():
        _require(case.when.tests, known, f"{place}.cases.{key}.when")
        _require(BLANK.findall(case.sentence), known, f"{place}.cases.{key}.sentence")
        for kind, pattern in case.finds.items():
            _check_pattern(pattern, f"{place}.cases.{key}.finds.{kind}")
