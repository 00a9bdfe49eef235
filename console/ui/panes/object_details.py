"""What the side panel says of any object, whatever its kind."""

from collections.abc import Sequence
from datetime import UTC, datetime

from console.epp.namespaces import Kind
from console.epp.national.effects import is_on_its_way_out
from console.epp.national.replies import described_parts
from console.epp.reader import Node
from console.epp.statuses import (
    TRANSFER_LOCK,
    forbidding_status,
    shown_statuses,
    status_explanation,
    status_name,
)
from console.extension_loader import declared
from console.i18n import day_text, moment_text, tr
from console.safety.account import Account
from console.safety.fetching import others_claim
from console.store.journal import Outcome
from console.store.objects import Holding, StoredObject
from console.ui.desk.spec import own_action_key
from console.ui.panes.details import Details, extension_sections
from console.ui.panes.object_history import history_section
from console.ui.widgets.badges import status_badge, urgency
from console.ui.widgets.sheet import Fact, Section, section
from console.wording.objects import script_warning
from console.wording.times import day_and_distance, relative, utc_text

MOST_LISTED = 25
_VERBS = {"renew": tr("renewed"), "update": tr("edited")}


def describe_object(
    account: Account, stored: StoredObject, own: Sequence[Section], warning: str = ""
) -> Details:
    """`own` are the sections of its kind, and `warning` what its kind has to say."""
    remarks = section(
        tr("Note"), Fact("", stored.remarks.note), Fact(tr("Tags"), ", ".join(stored.remarks.tags))
    )
    if stored.read_at is None:
        return Details(
            stored.title,
            _subtitle(account, stored),
            (remarks,),
            ("refresh",),
            tr("It has not been read from the registry yet."),
        )
    warnings = (script_warning(stored.name) if stored.kind.key == "name" else "", warning)
    return Details(
        stored.title,
        _subtitle(account, stored),
        (
            _statuses(stored),
            _instead_of_renewal(account, stored),
            remarks,
            *own,
            *(extension_sections(stored.response) if _is_current(stored) else ()),
            history_section(account, stored),
            _extras(stored),
            _record(account, stored),
        ),
        _buttons(account, stored),
        "\n".join(
            filter(None, [_standing(account, stored), _outdated(account, stored), *warnings])
        ),
    )


def _is_current(stored: StoredObject) -> bool:
    """Not just how it was last seen, before the registry stopped showing it."""
    return bool(stored.statuses) or stored.holding is Holding.OURS


def _subtitle(account: Account, stored: StoredObject) -> str:
    lines = [stored.name] if stored.name != stored.title else []
    if stored.expires and stored.holding is not Holding.GONE:
        now = account.now()
        template = tr("Expires {when}") if stored.expires > now else tr("Expired {when}")
        lines.append(template.format(when=day_and_distance(stored.expires, now)))
    return "\n".join(lines)


def _outdated(account: Account, stored: StoredObject) -> str:
    for change in account.store.journal.history(stored.kind, stored.name, 1):
        is_newer = stored.read_at and change.sent > stored.read_at
        if is_newer and change.outcome is Outcome.APPLIED and not account.recorder.in_flight:
            return tr("It was changed after this reading, so what follows may be out of date.")
    return ""


def _standing(account: Account, stored: StoredObject) -> str:
    if stored.holding is Holding.GONE and not stored.info.roid:
        return tr("The registry has nothing of this name.")
    if stored.holding is Holding.GONE:
        return tr("This no longer exists at the registry. Below is how it was last seen.")
    if stored.holding is Holding.FOREIGN:
        if stored.statuses and (claim := others_claim(account, stored.info)):
            return claim
        return tr(
            "The registry does not show this to you; another registrar may hold it. Below is how "
            "it was last seen."
        )
    if stored.holding is Holding.UNSTATED:
        return tr("The registry does not say which registrar holds this.")
    verbs = _VERBS if stored.kind is Kind.DOMAIN else {"update": _VERBS["update"]}
    barred: dict[str, list[str]] = {}
    for verb, word in verbs.items():
        if code := forbidding_status(verb, stored.statuses):
            barred.setdefault(code, []).append(word)
    return "\n".join(
        tr(
            "It cannot be {what} while its status is “{status}”.",
            what=tr(" or ").join(words),
            status=status_name(code),
        )
        for code, words in barred.items()
    )


def _buttons(account: Account, stored: StoredObject) -> tuple[str, ...]:
    transfer = account.store.transfers.get(stored.kind, stored.name)
    if transfer and (transfer.awaits_us or transfer.is_our_request):
        return ("approve", "reject") if transfer.awaits_us else ("cancel-transfer",)
    if stored.holding.may_be_others and stored.kind is not Kind.HOST:
        return ("transfer-here", "refresh")
    if stored.holding is not Holding.OURS:
        return ("refresh",)
    if stored.kind is Kind.DOMAIN and (way_back := _way_back(account, stored)):
        return (way_back,)
    for lead_action in declared("actions", "lead_action", account.features.services):
        if key := lead_action(stored):
            return (key,)
    if stored.kind is not Kind.DOMAIN:
        keys = {"edit": "update", "statuses": "statuses", "delete": "delete"}
    else:
        lock = {"unlock": "update"} if TRANSFER_LOCK in stored.statuses else {"lock": "statuses"}
        keys = {"renew": "renew", "edit": "update", **lock}
    return tuple(key for key in keys if account.features.offers(keys[key], stored.kind))


def _way_back(account: Account, stored: StoredObject) -> str | None:
    """The registry's own command that undoes this domain's deletion."""
    wanted = ["reinstate"] * ("pendingDelete" in stored.statuses)
    registry = account.features.registry
    wanted += ["cancel-delete"] * is_on_its_way_out(registry.description, stored.info)
    found = (item for does in wanted for item in registry.commands.values() if item.does == does)
    return next((own_action_key(registry, command.key) for command in found), None)


def _instead_of_renewal(account: Account, stored: StoredObject) -> Section:
    absence = account.features.registry.absence("renew") if stored.kind is Kind.DOMAIN else None
    return section(tr("Renewal"), Fact("", absence.says if absence else ""))


def _statuses(stored: StoredObject) -> Section:
    facts, shown = [], shown_statuses(stored.statuses)
    for status in (status for status in stored.info.statuses if status.code in shown):
        reason = tr(" Reason: {reason}", reason=status.reason) if status.reason else ""
        facts.append(Fact(status_badge(status.code), status_explanation(status.code) + reason))
    return section(tr("Status"), *facts)


def _extras(stored: StoredObject) -> Section:
    """What the registry sent and the console has no words for."""
    unread = (node for part in described_parts(stored.response) for node in part.unknown)
    parts = (*stored.info.unknown, *stored.response.extensions, *unread)
    leaves = [leaf for part in parts if isinstance(part, Node) for leaf in _leaves(part)]
    return section(tr("More from the registry"), *leaves[: 2 * MOST_LISTED])


def _leaves(node: Node) -> list[Fact]:
    text = " ".join(
        (*(f"{key}={value}" for key, value in node.attributes.items()), node.text or "")
    )
    own = [Fact(node.name[:20], text.strip(), node.namespace)] if text.strip() else []
    return own + [leaf for child in node.children for leaf in _leaves(child)]


def _dated(title: str, moment: datetime | None, by: str | None = None) -> Fact | None:
    if moment is None:
        return None
    text = tr("{day} by {who}", day=day_text(moment), who=by) if by else day_text(moment)
    return Fact(title, text, utc_text(moment))


def _record(account: Account, stored: StoredObject) -> Section:
    info, expiry = stored.info, None
    if expires := stored.expires:
        ink = urgency(expires, account.now())
        expiry = Fact(tr("Expires"), moment_text(expires), utc_text(expires), ink=ink)
    return section(
        tr("Record"),
        expiry,
        _dated(tr("Created"), info.created, info.created_by),
        _dated(tr("Changed"), info.updated, info.updated_by),
        _dated(tr("Transferred"), info.transferred),
        Fact(tr("Registrar"), (info.sponsor or "") if _is_current(stored) else ""),
        Fact(tr("Registry's ID"), info.roid or "", "roid"),
        Fact(
            tr("Last read") if _is_current(stored) else tr("Last asked"),
            relative(stored.read_at, datetime.now(UTC)) if stored.read_at else "",
            utc_text(stored.read_at),
        ),
    )
