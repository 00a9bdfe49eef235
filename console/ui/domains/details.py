"""What the side panel says of a domain's name servers, hosts, contacts and imported fields."""

from dataclasses import replace
from datetime import UTC, datetime

from console.epp.domain import Domain
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.sets import ObjectSet
from console.i18n import tr
from console.safety.account import Account
from console.store.objects import ObjectRow
from console.ui.panes.details import Details
from console.ui.panes.object_details import MOST_LISTED
from console.ui.panes.object_links import content_of, link_to
from console.ui.widgets.badges import health_badge
from console.ui.widgets.sheet import Fact, Section, section
from console.ui.widgets.theme import Tone
from console.wording.commands import describe_role
from console.wording.times import relative, utc_text
from console.workflows.dns.delegation import Delegations

_LONGEST_LABEL = 22


def with_fields(row: ObjectRow, details: Details) -> Details:
    """After the first section, also of a domain that has not been read."""
    fields = section(
        tr("Imported"),
        *(Fact(_shortened(heading), value, heading) for heading, value in row.remarks.fields),
    )
    return replace(details, sections=(*details.sections[:1], fields, *details.sections[1:]))


def _shortened(heading: str) -> str:
    return heading if len(heading) <= _LONGEST_LABEL else f"{heading[: _LONGEST_LABEL - 1]}…"


def _dns_section(account: Account, name: str) -> Section:
    if (report := account.store.dns_checks.get(name)) is None:
        how = tr("Not checked yet: choose Manage ▸ Check DNS.")
        return section(tr("DNS"), empty=how if account.profile.dns_checks else "")
    when = tr("Checked {when}", when=relative(report.at, datetime.now(UTC)))
    present = Delegations(account).present(name)
    is_outdated = present is not None and present.summary != report.delegation
    outdated = tr("Its name servers or DNSSEC records have changed since: check it again.")
    return section(
        tr("DNS"),
        Fact(health_badge(report.result), when, utc_text(report.at)),
        Fact("", outdated * is_outdated, ink=Tone.WARN),
        *(Fact("", finding) for finding in report.findings),
    )


def _of_set(account: Account, kind: Kind, name: str | None) -> list[Fact]:
    if not name:
        return []
    stored = account.store.objects.get(kind, canonical(kind, name))
    held = stored.response.find(ObjectSet) if stored else None
    return [link_to(account, tr("Set"), kind, name), *(content_of(held) if held else ())]


def domain_sections(account: Account, domain: Domain) -> tuple[Section, ...]:
    servers = [
        Fact("", " ".join((to_unicode(server.name), *server.addresses)))
        if server.addresses
        else link_to(account, "", Kind.HOST, server.name)
        for server in domain.nameservers
    ]
    roles = [("registrant", domain.registrant), *((item.role, item.id) for item in domain.contacts)]
    contacts = [
        link_to(account, describe_role(role), Kind.CONTACT, name) for role, name in roles if name
    ]
    hosts = [
        link_to(account, "", Kind.HOST, name) for name in domain.subordinate_hosts[:MOST_LISTED]
    ]
    return (
        section(
            tr("Name servers"),
            *servers,
            *_of_set(account, Kind.NSSET, domain.nsset),
            empty=tr("None"),
        ),
        section(tr("DNSSEC"), *_of_set(account, Kind.KEYSET, domain.keyset)),
        _dns_section(account, canonical(Kind.DOMAIN, domain.name)),
        section(tr("Hosts under this domain"), *hosts),
        section(tr("Contacts"), *contacts),
    )
