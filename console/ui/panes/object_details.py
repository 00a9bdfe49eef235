"""What the side panel says of a domain, a host or a contact."""

from datetime import UTC, datetime

from console.epp.contact import Contact, PostalInfo
from console.epp.domain import Domain
from console.epp.extensions import rgp
from console.epp.host import Host
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.reader import Node
from console.epp.statuses import (
    TRANSFER_LOCK,
    forbidding_status,
    shown_statuses,
    status_explanation,
    status_name,
)
from console.i18n import day_text, moment_text, tr
from console.store.journal import Outcome
from console.store.objects import Holding, StoredObject
from console.ui.panes.details import Details, extension_sections
from console.ui.places import Place
from console.ui.widgets.fields import countries
from console.ui.widgets.sheet import Fact, Section, section
from console.ui.words import (
    day_and_distance,
    outcome_badge,
    relative,
    script_warning,
    status_badge,
    urgency,
    utc_text,
)
from console.workflows import typed
from console.workflows.contacts import FORM_NAMES
from console.workflows.disclosure import in_words
from console.workflows.fetching import others_claim
from console.workflows.hosts import glue_advice
from console.workflows.registry import Registry
from console.workflows.wording import describe_role, describe_verb

_MOST_LISTED = 25
_VERBS = {"renew": tr("renewed"), "update": tr("edited")}


def describe_object(registry: Registry, stored: StoredObject) -> Details:
    remarks = section(
        tr("Note"), Fact("", stored.remarks.note), Fact(tr("Tags"), ", ".join(stored.remarks.tags))
    )
    if stored.read_at is None:
        return Details(
            stored.title,
            _subtitle(registry, stored),
            (remarks,),
            ("refresh",),
            tr("It has not been read from the registry yet."),
        )
    info = stored.info
    own: tuple[Section, ...] = ()
    warnings = [script_warning(stored.name) if stored.kind is not Kind.CONTACT else ""]
    if isinstance(info, Domain):
        own = _domain_sections(registry, info)
    elif isinstance(info, Host):
        own = (_addresses(info), _users(registry, stored))
        if stored.holding is Holding.OURS:
            warnings.append(glue_advice(registry, stored.name, info.addresses) or "")
    elif isinstance(info, Contact):
        own = (*_contact_sections(registry, info), _users(registry, stored))
    return Details(
        stored.title,
        _subtitle(registry, stored),
        (
            _statuses(stored),
            remarks,
            *own,
            *(extension_sections(stored.response) if _is_current(stored) else ()),
            _extras(stored),
            _record(registry, stored),
            _history(registry, stored),
        ),
        _buttons(registry, stored),
        "\n".join(
            filter(None, [_standing(registry, stored), _outdated(registry, stored), *warnings])
        ),
    )


def _is_current(stored: StoredObject) -> bool:
    """Not just how it was last seen, before the registry stopped showing it."""
    return bool(stored.statuses) or stored.holding is Holding.OURS


def _subtitle(registry: Registry, stored: StoredObject) -> str:
    lines = [stored.name] if stored.name != stored.title else []
    if stored.expires and stored.holding is not Holding.GONE:
        now = registry.now()
        template = tr("Expires {when}") if stored.expires > now else tr("Expired {when}")
        lines.append(template.format(when=day_and_distance(stored.expires, now)))
    return "\n".join(lines)


def _outdated(registry: Registry, stored: StoredObject) -> str:
    for change in registry.journal.history(stored.kind, stored.name, 1):
        is_newer = stored.read_at and change.sent > stored.read_at
        if is_newer and change.outcome is Outcome.APPLIED and not registry.recorder.in_flight:
            return tr("It was changed after this reading, so what follows may be out of date.")
    return ""


def _standing(registry: Registry, stored: StoredObject) -> str:
    if stored.holding is Holding.GONE and not stored.info.roid:
        return tr("The registry has nothing of this name.")
    if stored.holding is Holding.GONE:
        return tr("This no longer exists at the registry. Below is how it was last seen.")
    if stored.holding is Holding.FOREIGN:
        if stored.statuses and (claim := others_claim(registry, stored.info)):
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


def _buttons(registry: Registry, stored: StoredObject) -> tuple[str, ...]:
    transfer = registry.transfers.get(stored.kind, stored.name)
    if transfer and transfer.pending:
        return ("cancel-transfer",) if transfer.incoming else ("approve", "reject")
    if stored.holding.may_be_others and stored.kind is not Kind.HOST:
        return ("transfer-here", "refresh")
    if stored.holding is not Holding.OURS:
        return ("refresh",)
    if rgp.is_in_stage(stored.response, rgp.REDEMPTION):
        return ("restore",)
    if rgp.is_in_stage(stored.response, rgp.AWAITS_REPORT):
        return ("restore-report",)
    if stored.kind is not Kind.DOMAIN:
        return ("edit", "statuses", "delete")
    return ("renew", "edit", "unlock" if TRANSFER_LOCK in stored.statuses else "lock")


def _statuses(stored: StoredObject) -> Section:
    facts, shown = [], shown_statuses(stored.statuses)
    for status in (status for status in stored.info.statuses if status.code in shown):
        reason = tr(" Reason: {reason}", reason=status.reason) if status.reason else ""
        facts.append(Fact(status_badge(status.code), status_explanation(status.code) + reason))
    return section(tr("Status"), *facts)


def _link(registry: Registry, title: str, kind: Kind, name: str) -> Fact:
    name = canonical(kind, name)
    row = registry.objects.row(kind, name)
    place = Place.of(kind, name) if registry.features.has(kind) else None
    return Fact(title, row.title if row else to_unicode(name), name, place)


def _domain_sections(registry: Registry, domain: Domain) -> tuple[Section, ...]:
    servers = [
        Fact("", " ".join((to_unicode(server.name), *server.addresses)))
        if server.addresses
        else _link(registry, "", Kind.HOST, server.name)
        for server in domain.nameservers
    ]
    roles = [("registrant", domain.registrant), *((item.role, item.id) for item in domain.contacts)]
    contacts = [
        _link(registry, describe_role(role), Kind.CONTACT, name) for role, name in roles if name
    ]
    hosts = [
        _link(registry, "", Kind.HOST, name) for name in domain.subordinate_hosts[:_MOST_LISTED]
    ]
    return (
        section(tr("Name servers"), *servers, empty=tr("None")),
        section(tr("Hosts under this domain"), *hosts),
        section(tr("Contacts"), *contacts),
    )


def _addresses(host: Host) -> Section:
    facts = (Fact("IPv6" if ":" in address else "IPv4", address) for address in host.addresses)
    return section(tr("IP addresses"), *facts, empty=tr("None"))


def _users(registry: Registry, stored: StoredObject) -> Section:
    names = registry.objects.domains_using(stored.kind, stored.name, _MOST_LISTED + 1)
    facts = [
        Fact("", to_unicode(name), name, Place.of(Kind.DOMAIN, name))
        for name in names[:_MOST_LISTED]
    ]
    if len(names) > _MOST_LISTED:
        facts.append(Fact("", tr("… and more")))
    return section(tr("Used by"), *facts, empty=tr("None of the domains that the console knows"))


def _contact_sections(registry: Registry, contact: Contact) -> tuple[Section, ...]:
    details = contact.details
    return (
        section(
            tr("Reach"),
            Fact(tr("E-mail"), details.email or ""),
            Fact(tr("Telephone"), typed.phone_text(details.voice)),
            Fact(tr("Fax"), typed.phone_text(details.fax)),
            *(Fact(*pair) for pair in in_words(registry, contact)),
        ),
        *(
            section(FORM_NAMES.get(item.form, item.form), Fact("", _postal_text(item)))
            for item in details.postal
        ),
    )


def _postal_text(postal: PostalInfo) -> str:
    lines = [postal.name, postal.organisation]
    if address := postal.address:
        town = " ".join(filter(None, (address.postcode, address.city)))
        country = countries().get(address.country.upper(), address.country)
        lines += [*address.street, town, address.region, country]
    return "\n".join(filter(None, lines))


def _extras(stored: StoredObject) -> Section:
    """What the registry sent and the console has no words for."""
    parts = (*stored.info.unknown, *stored.response.extensions)
    leaves = [leaf for part in parts if isinstance(part, Node) for leaf in _leaves(part)]
    return section(tr("More from the registry"), *leaves[: 2 * _MOST_LISTED])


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


def _record(registry: Registry, stored: StoredObject) -> Section:
    info, expiry = stored.info, None
    if expires := stored.expires:
        ink = urgency(expires, registry.now())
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


def _history(registry: Registry, stored: StoredObject) -> Section:
    facts = (
        Fact(
            outcome_badge(entry.outcome),
            ", ".join(
                filter(None, (describe_verb(entry.intent), entry.charge, moment_text(entry.sent)))
            ),
            utc_text(entry.sent),
            Place("inspector", "changes", entry.id),
        )
        for entry in registry.journal.history(stored.kind, stored.name, _MOST_LISTED)
    )
    return section(tr("History"), *facts, empty=tr("No changes from this console yet"))
