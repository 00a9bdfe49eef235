"""What happened to an object, in the words that staff read."""

from collections.abc import Iterable
from datetime import datetime

from console.epp.intent import Intent
from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.epp.snapshots import CODE, Change
from console.epp.statuses import status_name
from console.i18n import day_text, tr
from console.store.history import Event
from console.store.journal import Outcome
from console.wording.commands import describe_verb
from console.wording.differences import FIELDS, disclosed_part
from console.wording.objects import describe_key

_DEEDS = {
    "create": tr("Created"),
    "update": tr("Changed"),
    "renew": tr("Renewed"),
    "delete": tr("Deleted"),
    "restore": tr("Restored"),
    "transfer": tr("Transferred"),
    "transfer-request": tr("Transferred to us"),
    "transfer-approve": tr("Transfer approved"),
    "transfer-reject": tr("Transfer rejected"),
    "transfer-cancel": tr("Transfer cancelled"),
    "issue-code": tr("Transfer code made"),
    "revoke-code": tr("Transfer code revoked"),
    "schedule-delete": tr("Deletion scheduled"),
    "cancel-delete": tr("Deletion taken back"),
    "reinstate": tr("Restored"),
    "undo-renew": tr("Renewal undone"),
    "give-away": tr("Given away"),
    "take-over": tr("Transferred to us"),
    "change": tr("Changed"),
    "show-code": tr("Transfer code shown"),
    "copy-code": tr("Transfer code copied"),
}
_OF_ANY_NEW_OBJECT = ("sponsor", "statuses")


def deed(event: Event) -> str:
    """What was done; or what was asked for, if that is not known to be done."""
    is_done = event.outcome is Outcome.APPLIED or (event.verb == "delete" and event.changes)
    if is_done and (event.kind, event.verb) == (Kind.DOMAIN, "create"):
        return tr("Registered")
    return (is_done and _DEEDS.get(event.verb)) or describe_verb(Intent(event.verb, event.kind))


def change_lines(event: Event) -> list[tuple[str, str]]:
    """A title and a text for each change that `deed` does not tell."""
    changes = [change for change in event.changes if change.field != "exists"]
    if event.verb == "create":
        shown = (change for change in changes if change.field not in _OF_ANY_NEW_OBJECT)
        return [(field_title(change), value_text(change.field, change.after)) for change in shown]
    return [(field_title(change), change_text(change)) for change in changes]


def summary(event: Event) -> str:
    lines = "; ".join(tr("{what}: {how}", what=what, how=how) for what, how in change_lines(event))
    if event.verb == "update" and lines:
        return lines
    return ". ".join(filter(None, (deed(event), lines)))


def describe_changes(changes: Iterable[Change]) -> list[str]:
    return [tr("{what}: {how}", what=field_title(item), how=change_text(item)) for item in changes]


def author(event: Event) -> str:
    return (event.who or tr("this console")) if event.is_ours else tr("Elsewhere")


def field_title(change: Change) -> str:
    if change.field == CODE:
        return tr("Transfer code")
    return change.title or FIELDS.get(change.field, change.field)


def change_text(change: Change) -> str:
    """Of a list, only the items that went and came."""
    field, old, new = change.field, change.before, change.after
    if field == CODE:
        return tr("replaced")
    if change.is_list:
        old, new = sorted(change.removed), sorted(change.added)
        if not (old and new):
            template = tr("added {items}") if new else tr("removed {items}")
            return template.format(items=value_text(field, old or new))
    return tr("{old} → {new}", old=value_text(field, old), new=value_text(field, new))


def value_text(field: str, value: str | list[str] | None) -> str:
    if not value:
        return tr("another registrar") if field == "sponsor" else tr("none")
    if isinstance(value, list):
        return ", ".join(value_text(field, item) for item in value)
    if field == "expires":
        return day_text(datetime.fromisoformat(value))
    if field == "keys":
        return describe_key(value)
    if field == "statuses":
        return status_name(value)
    if field == "disclosure":
        flag, *parts = value.split()
        template = tr("{part} published") if flag == "published" else tr("{part} withheld")
        return template.format(part=", ".join(sorted(set(map(disclosed_part, parts)))))
    return to_unicode(value) if field in ("nameservers", "name") else value
