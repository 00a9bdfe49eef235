"""What the descriptions build, against other clients' commands and the published schemas."""

import contextlib
from dataclasses import replace
from datetime import date

import pytest
from lxml import etree

from console.epp.contact import (
    Address,
    ContactCreate,
    ContactDetails,
    ContactUpdate,
    PostalInfo,
    read_contact,
)
from console.epp.domain import (
    DomainContact,
    DomainCreate,
    DomainInfo,
    DomainParts,
    DomainRenew,
    DomainUpdate,
    NameServer,
    read_domain,
    read_domain_update,
)
from console.epp.namespaces import KIND_OF_NAMESPACE, SETS, Kind
from console.epp.national.adapting import FieldValues, NotOffered
from console.epp.national.commands import OwnCommand
from console.epp.national.edge import as_standard
from console.epp.national.registry import Registry
from console.epp.objects import Delete
from console.epp.reader import Reader
from console.epp.recall import period_of
from console.epp.request import build_request, own_request
from console.epp.sets import SetCreate, SetParts, SetUpdate, read_set
from console.epp.transfer import Transfer
from console.epp.values import AuthInfo, Period, Status
from console.errors import InputError
from console.extensions.dnssec.wire import URI as DNSSEC
from console.extensions.dnssec.wire import SignNew
from console.extensions.dnssec.wire import _read as read_signing
from console.workflows.national.answers import change_between, editable_fields, wire_texts
from console.workflows.xml.templates import templates
from tests.support.conformance import NATIONAL, needs_conformance, published_schema
from tests.support.national import built, greeting_with, live

WITH_SCHEMAS = ("uk", "eu", "nl", "se", "dk", "ca", "cz", "ee")
PAPER = {"document": "pdf:dGVzdCBmYWlsCg=="}
DECLARATION = {
    "declaration": "3.2",
    "accepted_by": "Alex Example",
    "accepted": "2026-12-01T10:00:00Z",
}
# By example: the values of the registry's own fields. Its standard part is read from the example.
STANDARD = {
    "at/contact-create": {"contact_type": "privateperson"},
    "at/domain-create": {},
    "at/domain-transfer": {},
    "be/contact-create": {"contact_type": "licensee", "vat": "BE0123456749", "language": "nl"},
    "be/domain-create": {},
    "be/domain-transfer": {"registrant": "HOLDER1", "billing": "BILLING1", "tech": "TECH1"},
    "ca/contact-create": {"accepts_agreement": "true", "presence": "CCT", "language": "EN"},
    "ca/domain-create": {"privacy": "PRIVATE"},
    "ch/contact-create": {},
    "ch/domain-create": {},
    "ch/domain-transfer": {},
    "cz/contact-create": {
        "vat": "7035555556",
        "identity_kind": "passport",
        "identity": "8888888856",
        "notice_email": "jdoe.notify@example.com",
    },
    "cz/domain-create": {},
    "cz/domain-transfer": {},
    "cz/holder-change": {},
    "cz/nsset-create": {"report_level": "1"},
    "ee/contact-create": {
        "identity_kind": "priv",
        "identity_country": "EE",
        "identity": "37605030299",
        **PAPER,
    },
    "ee/domain-create": PAPER,
    "ee/domain-transfer": PAPER,
    "ee/holder-change": {"agreed": "yes", **PAPER},
    "it/contact-create": {
        "consent": "1",
        "nationality": "IT",
        "entity": "2",
        "tax_number": "12345678903",
    },
    "it/domain-create": {},
    "it/domain-transfer": {},
    "it/holder-change": {},
    "it/transfer-with-trade": {"new_holder": "HOLDER2", "new_code": "New-example-pw9"},
    "pl/contact-create": {"individual": "1"},
    "pl/domain-create": {},
    "pl/renew-reactivate": {"reactivate": "true"},
    "dk/contact-create": {
        "user_type": "company",
        "cvr": "24210375",
        "management": "registrant",
        "mobile": "+45.33646001",
        "identity_verified": "false",
        "email_verified": "false",
    },
    "dk/domain-create": {"terms_accepted": "1636374927"},
    "dk/domain-transfer": {},
    "dk/holder-change": {"terms_accepted": "1753707224"},
    "eu/contact-create": {
        "contact_type": "registrant",
        "vat": "VAT1234567890",
        "language": "en",
        "natural_person": "false",
    },
    "eu/domain-create": {},
    "eu/domain-transfer": {
        "registrant": "c273",
        "billing": "c272",
        "onsite": "c275",
        "reseller": "c276",
        "name_servers": ["ns1.somedomain.eu 192.0.2.0", "ns2.somedomain.eu 2001:0db8:85a3::7344"],
        "name_server_groups": "nsgroup-1573042692275",
    },
    "eu/holder-change": {},
    "fr/contact-create-company": {
        "identified": "ok",
        "legal_form": "company",
        "siren": "123456789",
        "reached_by_email": "1",
    },
    "fr/contact-create-person": {
        "restricted": "true",
        "birth_date": "1968-07-20",
        "birth_city": "Rouen",
        "birth_postcode": "76000",
        "birth_country": "FR",
        "first_name": "Vincent",
    },
    "fr/domain-create": {},
    "fr/domain-transfer": {"keep_ds": "1", "admin": "ADMIN1", "tech": "TECH1"},
    "nl/contact-create": {"legal_form": "EENMANSZAAK", "registration_number": "8764654.0"},
    "nl/domain-create": {},
    "nl/domain-transfer": {},
    "nl/holder-change": {},
    "no/contact-create": {
        "contact_type": "organization",
        "identity_kind": "organizationNumber",
        "identity": "123456785",
    },
    "no/domain-create": DECLARATION,
    "no/holder-change": DECLARATION,
    "se/contact-create": {"number": "[SE]555555-1111"},
    "se/domain-create": {},
    "se/domain-transfer": {"name_servers": "ns.example.se"},
    "se/holder-change": {},
    "uk/contact-create": {},
    "uk/contact-create-company": {
        "trading_name": "Example",
        "legal_form": "LTD",
        "company_number": "01234567",
    },
    "uk/domain-create": {"later_bills": "bc", "auto_period": "3"},
    "uk/holder-change": {"auto_bill": "0", "let_lapse": "N"},
    "us/contact-create": {"purpose": "P3", "nexus": "C11"},
}
# By example: the command, what it is about, its values, and what it really does.
OWN = {
    "at/domain-delete": ("delete-at-end", "example.at", {}, "schedule-delete"),
    "at/domain-withdraw": ("withdraw", "example.at", {"zone_removed": "0"}, "give-away"),
    "be/domain-delete-scheduled": (
        "schedule-delete",
        "example.be",
        {"day": "2027-06-01T00:00:00.0Z", "overwrite": "true"},
        "schedule-delete",
    ),
    "be/domain-reactivate": ("reactivate", "example.be", {}, "reinstate"),
    "be/request-authcode": ("issue-code", "test.be", {"url": "http://test.com"}, "issue-code"),
    "cz/send-authinfo": ("send-code", "example.cz", {}, "issue-code"),
    "dk/generate-authinfo": ("issue-code", "eksempel.dk", {}, "issue-code"),
    "dk/restore": ("restore", "eksempel.dk", {}, "reinstate"),
    "eu/delete-scheduled": (
        "schedule-delete",
        "somedomain.eu",
        {"day": "2018-01-01T00:00:00.0Z"},
        "schedule-delete",
    ),
    "eu/request-authcode": ("issue-code", "somedomain.eu", {}, "issue-code"),
    "eu/undelete": ("undelete", "somedomain.eu", {}, "cancel-delete"),
    "fr/holder-change-trade": (
        "trade",
        "ndd-de-test-0001.fr",
        {"registrant": "R9153", "code": "blabla"},
        "change-holder",
    ),
    "fr/recover": (
        "recover",
        "ndd-de-test-0001.fr",
        {
            "keep_ds": "1",
            "code": "NDCR20080229T173000.123456789",
            "registrant": "PR1249",
            "admin": "VL",
            "tech": ["AI1", "PR1249"],
        },
        "change-holder",
    ),
    "nl/cancel-delete": ("restore", "DOMAINdelete37.nl", {}, "reinstate"),
    "nl/scheduled-delete": (
        "schedule-delete",
        "domeinnaam.nl",
        {"day": "2030-01-01"},
        "schedule-delete",
    ),
    "no/domain-transfer-execute": (
        "execute",
        "example.no",
        {"code": "Xy7-example-pw"},
        "take-over",
    ),
    "no/domain-withdraw": ("withdraw", "example.no", {}, "give-away"),
    "se/client-delete": ("cancel", "example.se", {}, "schedule-delete"),
    "uk/list": ("list", "", {}, "info"),
    "uk/transfer-handshake-accept": ("accept", "665544", {"registrant": "CONT123"}, "take-over"),
    "uk/transfer-release": ("release", "testdom1.co.uk", {"tag": "NewTAG"}, "give-away"),
    "uk/unrenew": ("unrenew", "testdom1.co.uk", {}, "undo-renew"),
}
OWN_ROLES = {
    "eu/domain-create": ((DomainContact("onsite", "c114"), DomainContact("reseller", "c115")), ()),
    "eu/holder-change": ((DomainContact("onsite", "c314"),), (DomainContact("onsite", "c310"),)),
}


def listed(values):
    return {key: [value] if isinstance(value, str) else value for key, value in values.items()}


def example(name):
    return (NATIONAL / "commands" / f"{name}.xml").read_text("utf-8")


def essence(element):
    """Without transaction ids, codes, and what says nothing: empty parts and default attributes."""
    name = etree.QName(element).localname
    attributes = {key: value for key, value in element.items() if (key, value) != ("ip", "v4")}
    children = [essence(child) for child in element if not is_idle(child)]
    text = "" if name in ("pw", "authInfo") else " ".join((element.text or "").split())
    return element.tag, attributes, text, children


def is_idle(element):
    name, parent = (etree.QName(part).localname for part in (element, element.getparent()))
    is_empty = name in ("add", "rem", "sp", "update") and not (len(element) or element.text)
    # At FRED the console also withholds these.
    return (
        name == "clTRID"
        or is_empty
        or (parent == "disclose" and name in ("vat", "ident", "notifyEmail"))
    )


def standard_command(name, text, values):
    root = as_standard(etree.fromstring(text.encode(), etree.XMLParser(remove_comments=True)))
    body = Reader(root).child("command").children()[0].children()[0]
    kind, code = KIND_OF_NAMESPACE[body.namespace], AuthInfo("Xy7-example-pw")
    signing = [
        SignNew(read_signing(Reader(part)).records) for part in root.iter(f"{{{DNSSEC}}}create")
    ]
    own = (*signing, FieldValues(listed(values)))
    added, removed = OWN_ROLES.get(name, ((), ()))
    period = period_of(text)
    if kind is Kind.CONTACT:
        contact = read_contact(kind, body)
        return ContactCreate(contact.name or "auto", contact.details, code, extensions=own)
    if kind is Kind.NSSET:
        return SetCreate(kind, body.text("id"), read_set(kind, body).parts, code, extensions=own)
    if body.name == "renew":
        return DomainRenew(
            body.text("name"), body.time("curExpDate").date(), period, extensions=own
        )
    if body.name == "update":
        update = read_domain_update(body)
        sides = zip((update.add, update.remove), (added, removed), strict=True)
        add, remove = (DomainParts(contacts=side.contacts + more) for side, more in sides)
        return replace(update, add=add, remove=remove, extensions=own)
    domain = read_domain(kind, body)
    if body.name == "transfer":
        return Transfer(kind, domain.name, "request", code, extensions=own)
    as_attributes = "hostAttr" in text
    parts = (domain.nameservers, domain.registrant, domain.contacts + added, as_attributes)
    return DomainCreate(domain.name, code, period, *parts, domain.nsset, extensions=own)


@needs_conformance
def test_no_example_is_left_out():
    described = {name.partition("/")[0] for name in STANDARD}
    examples = (NATIONAL / "commands").glob("*/*.xml")
    assert {f"{p.parent.name}/{p.stem}" for p in examples if p.parent.name in described} == {
        *STANDARD,
        *OWN,
    }


@needs_conformance
@pytest.mark.parametrize("name", STANDARD)
def test_a_standard_command_equals_the_example(name):
    key, text = name.partition("/")[0], example(name)
    ours = built(key, standard_command(name, text, STANDARD[name]))
    theirs = text.replace("exampleNsset", "EXAMPLENSSET")
    assert essence(ours) == essence(etree.fromstring(theirs.encode()))
    assert own_request(text, live(key), fresh_trid=False).intent.verb in (
        "create",
        "update",
        "renew",
        "transfer-request",
    )


@needs_conformance
@pytest.mark.parametrize("name", OWN)
def test_an_own_command_equals_the_example_and_is_known_when_written_by_hand(name):
    (key, _, _), (command, about, values, effect) = name.partition("/"), OWN[name]
    registry, text = live(key), example(name)
    ours = built(
        key, OwnCommand(registry, registry.commands[command], about, listed(values), "2012-12")
    )
    by_expiry = text.replace(":month>", ":expiry>")  # which finds every domain within eleven years
    assert essence(ours) == essence(etree.fromstring(by_expiry.encode()))
    intent = own_request(text, registry, fresh_trid=False).intent
    assert (intent.verb, intent.target) == (effect, about.lower())


@needs_conformance
@pytest.mark.parametrize("name", ["eu/request-authcode", "eu/undelete", "uk/transfer-release"])
def test_a_frame_is_known_by_its_namespace_whatever_the_profile_says(name):
    older = example(name).replace("authInfo-1.1", "authInfo-1.0").replace("ext-2.6", "ext-2.3")
    assert own_request(older, fresh_trid=False).intent.verb == OWN[name][3]


def test_a_change_cannot_hide_beside_a_query():
    frame = (
        '<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><info><list xmlns="http://www.nominet'
        '.org.uk/epp/xml/std-list-1.0"/></info><delete><delete xmlns="urn:ietf:params:xml:ns:domain'
        '-1.0"><name>a.uk</name></delete></delete></command></epp>'
    )
    assert own_request(frame, live("uk"), fresh_trid=False).intent.changes


def samples(field):
    """Every value that a field offers, or one as a person might type it."""
    if field.kind in ("choice", "flag", "mark"):
        return list(field.choices) or list(field.spelling[: 1 if field.kind == "mark" else 2])
    if field.kind == "file":
        return [f"{ending}:AAAA" for ending in field.endings]
    by_kind = {
        "country": "BE",
        "email": "a@example.com",
        "phone": "+45.20000000",
        "number": "3",
        "domain": "a.test",
        "host": "ns.example.net",
        "name-servers": "ns.a.eu 192.0.2.1 2001:db8::1",
    }
    typed = (
        "1 Jan 2030"
        if field.kind in ("day", "time", "unix-time")
        else by_kind.get(field.kind, "text-1")
    )
    return list(wire_texts(field, field.example or typed))


def fillings(fields):
    """All fields at once, until each choice has been used; then the required alone."""
    options = {field.key: samples(field) for field in fields}
    for turn in range(max(map(len, options.values()), default=0)):
        yield {key: [texts[turn % len(texts)]] for key, texts in options.items()}
    yield {field.key: options[field.key][:1] for field in fields if field.required}


def every_command(registry):
    code = AuthInfo("Xy7-example-pw")
    details = ContactDetails(
        (PostalInfo("loc", "Desk", None, Address(("Street",), "City", "DK", postcode="1")),),
        email="a@example.com",
    )
    bases = {
        (Kind.CONTACT, "create"): ContactCreate("id-1", details, code),
        (Kind.CONTACT, "update"): ContactUpdate("id-1"),
        (Kind.DOMAIN, "create"): DomainCreate("a.test", code, Period(1), registrant="id-1"),
        (Kind.DOMAIN, "update"): DomainUpdate("a.test"),
        (Kind.DOMAIN, "renew"): DomainRenew("a.test", date(2030, 1, 1), Period(1)),
        (Kind.DOMAIN, "transfer"): Transfer(Kind.DOMAIN, "a.test", "request", code),
        (Kind.DOMAIN, "delete"): Delete(Kind.DOMAIN, "a.test"),
    }
    desk = SetParts(contacts=(DomainContact("tech", "id-1"),))
    servers, keys = (
        replace(desk, nameservers=(NameServer("a.test", ("192.0.2.1",)),)),
        replace(desk, keys=("DNSKEY 257 3 13 AAAA",)),
    )
    for kind, parts in zip(SETS, (servers, keys), strict=True):
        if kind in registry.description.replaces:
            bases[kind, "create"] = SetCreate(kind, "SET-1", parts, code)
            bases[kind, "update"] = SetUpdate(kind, "SET-1", parts, parts, code)
    for (kind, occasion), command in bases.items():
        fields = editable_fields(registry, kind, occasion)
        for values in fillings(fields):
            changes = [FieldValues(values)]
            if occasion == "update":
                typed = [
                    field
                    for field in fields
                    if not (
                        field.required
                        or field.is_secret
                        or field.kind in ("choice", "flag")
                        or field.with_new_holder
                    )
                ]
                emptied = {field.key: () for field in typed if field.may_clear}
                changes = [
                    change_between(fields, *pair)[0] for pair in (({}, values), (values, emptied))
                ]
            yield from (replace(command, extensions=(change,)) for change in changes)
    for own in registry.commands.values():
        for values in fillings(list(own.fields.values())):
            yield OwnCommand(registry, own, "a.test", values, "2030-01")


@needs_conformance
@pytest.mark.parametrize("key", WITH_SCHEMAS)
def test_every_field_choice_and_command_is_valid_by_the_published_schemas(key):
    count = 0
    for command in every_command(live(key)):
        with contextlib.suppress(NotOffered):
            published_schema(key).assertValid(built(key, command))
            count += 1
    assert count > 10


@pytest.mark.parametrize(
    ("key", "command", "words"),
    [
        ("ch", DomainRenew("a.ch", date(2030, 1, 1), Period(1)), "renew by themselves"),
        ("nl", DomainUpdate("a.nl", DomainParts(statuses=(Status("clientHold"),))), "no locks"),
        ("nl", DomainRenew("a.nl", date(2030, 1, 1), Period(2)), "1 month, 3 months, 1 year"),
        ("dk", Delete(Kind.CONTACT, "id-1"), "neither deleted nor transferred"),
    ],
)
def test_what_a_registry_lacks_is_refused_with_what_it_has_instead(key, command, words):
    with pytest.raises(InputError, match=words):
        built(key, command)


def test_standard_transfers_come_back_when_uk_stops_offering_releases():
    modern = Registry.of(
        "uk", greeting_with("http://www.nominet.org.uk/epp/xml/contact-nom-ext-1.0")
    )
    for operation in ("request", "approve"):
        assert build_request(
            Transfer(Kind.DOMAIN, "a.uk", operation), registry=modern
        ).intent.changes


@pytest.mark.parametrize(
    ("offered", "chosen"),
    [(("2.3", "2.5"), "2.5"), (("2.5", "2.6", "2.10"), "2.6"), (("2.10", "2.9"), "2.9")],
)
def test_the_version_comes_from_the_greeting(offered, chosen):
    stem = "http://www.eurid.eu/xml/epp/domain-ext-"
    registry = Registry.of("", greeting_with(*(stem + version for version in offered)))
    assert registry.services == [stem + chosen]
    undelete = OwnCommand(registry, registry.commands["undelete"], "a.eu")
    assert f'"{stem}{chosen}"' in build_request(undelete, registry=registry).text


def test_se_counts_in_months_and_us_joins_its_pairs():
    renewal = built("se", DomainRenew("a.se", date(2030, 1, 1), Period(2)))
    assert [(part.text, part.get("unit")) for part in renewal.iter("{*}period")] == [("24", "m")]
    values = listed({"purpose": "P1", "nexus": "C31", "home_country": "DE"})
    update = built("us", ContactUpdate("id-1", extensions=(FieldValues(values),)))
    assert update.findtext(".//{*}unspec") == "AppPurpose=P1 NexusCategory=C31/DE"


@needs_conformance
@pytest.mark.parametrize("key", ["cz", "ee"])
def test_the_editors_templates_are_in_the_registrys_own_namespaces(key):
    frames = templates(registry=live(key))
    for label in ("hello", "domain:info", "domain:renew", "contact:create", "contact:check"):
        published_schema(key).assertValid(etree.fromstring(frames[label].encode()))
        assert own_request(frames[label], fresh_trid=False).intent.label == label
    assert ("nsset:update" in frames, "host:info" in frames) == (key == "cz", False)


def test_it_takes_names_in_unicode():
    request = build_request(DomainInfo("xn--caff-8oa.it"), registry=live("it"))
    assert ">caffè.it<" in request.text and request.intent.target == "xn--caff-8oa.it"


def test_a_paid_restore_cannot_pass_for_a_harmless_command():
    registry = live("dk")
    asking = OwnCommand(registry, registry.commands["issue-code"], "a.dk")
    restore = (
        '<extension><update xmlns="urn:ietf:params:xml:ns:rgp-1.0"><restore op="request"/></update>'
        "</extension><clTRID>"
    )
    frame = build_request(asking, registry=registry).text.replace("<clTRID>", restore)
    assert own_request(frame, registry, fresh_trid=False).intent.billable
