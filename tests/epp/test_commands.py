"""The console builds the specifications' example commands."""

from datetime import date

import pytest
from lxml import etree

from console.epp.contact import (
    Address,
    ContactCreate,
    ContactDetails,
    ContactInfo,
    ContactUpdate,
    Disclosure,
    Phone,
    PostalInfo,
)
from console.epp.domain import (
    DomainContact,
    DomainCreate,
    DomainInfo,
    DomainParts,
    DomainRenew,
    DomainUpdate,
    NameServer,
)
from console.epp.host import HostCreate, HostInfo, HostParts, HostUpdate
from console.epp.login import Hello, Login, Logout
from console.epp.namespaces import STANDARD_KINDS
from console.epp.objects import Check, Delete
from console.epp.poll import PollAck, PollRequest
from console.epp.request import build_request, own_request
from console.epp.transfer import Transfer
from console.epp.values import AuthInfo, Period, Status
from console.errors import InputError
from console.workflows.xml.templates import templates
from tests.support.conformance import assert_builds_example, needs_conformance, published_schema

DOMAIN, HOST, CONTACT = STANDARD_KINDS
CODE, OTHERS_CODE = AuthInfo("2fooBAR"), AuthInfo("2fooBAR", "JD1234-REP")
V6 = "1080:0:0:0:8:800:200C:417A"


def servers(*names):
    return tuple(map(NameServer, names))


def address(*street):
    return Address(street, "Dulles", "US", "VA", "20166-6503")


EXAMPLES = {
    "rfc5730-01": Hello(),
    "rfc5730-03": Login(
        "ClientX",
        "foo-BAR2",
        tuple(f"urn:ietf:params:xml:ns:obj{n}" for n in (1, 2, 3)),
        ("http://custom/obj1ext-1.0",),
        new_password="bar-FOO2",
    ),
    "rfc5730-04": Logout(),
    "rfc5730-07": PollRequest(),
    "rfc5730-08": PollAck("12345"),
    "rfc5731-01": Check(DOMAIN, ("example.com", "example.net", "example.org")),
    "rfc5731-02": DomainInfo("example.com"),
    "rfc5731-03": DomainInfo("example.com", CODE),
    "rfc5731-04": Transfer(DOMAIN, "example.com", "query", OTHERS_CODE),
    "rfc5731-05": DomainCreate(
        "example.com",
        CODE,
        Period(2),
        servers("ns1.example.net", "ns2.example.net"),
        "jd1234",
        (DomainContact("admin", "sh8013"), DomainContact("tech", "sh8013")),
    ),
    "rfc5731-06": Delete(DOMAIN, "example.com"),
    "rfc5731-07": DomainRenew("example.com", date(2000, 4, 3), Period(5)),
    "rfc5731-08": Transfer(DOMAIN, "example.com", "request", OTHERS_CODE, Period(1)),
    "rfc5731-09": DomainUpdate(
        "example.com",
        DomainParts(
            servers("ns2.example.com"),
            (DomainContact("tech", "mak21"),),
            (Status("clientHold", "Payment overdue.", "en"),),
        ),
        DomainParts(
            servers("ns1.example.com"),
            (DomainContact("tech", "sh8013"),),
            (Status("clientUpdateProhibited"),),
        ),
        "sh8013",
        AuthInfo("2BARfoo"),
    ),
    "rfc5732-01": Check(HOST, tuple(f"ns{n}.example.com" for n in (1, 2, 3))),
    "rfc5732-02": HostInfo("ns1.example.com"),
    "rfc5732-03": HostCreate("ns1.example.com", ("192.0.2.2", "192.0.2.29", V6)),
    "rfc5732-04": Delete(HOST, "ns1.example.com"),
    "rfc5732-05": HostUpdate(
        "ns1.example.com",
        HostParts(("192.0.2.22",), (Status("clientUpdateProhibited"),)),
        HostParts((V6,)),
        "ns2.example.com",
    ),
    "rfc5733-01": Check(CONTACT, ("sh8013", "sah8013", "8013sah")),
    "rfc5733-02": ContactInfo("sh8013", CODE),
    "rfc5733-03": Transfer(CONTACT, "sh8013", "query", CODE),
    "rfc5733-04": ContactCreate(
        "sh8013",
        ContactDetails(
            (
                PostalInfo(
                    "int", "John Doe", "Example Inc.", address("123 Example Dr.", "Suite 100")
                ),
            ),
            Phone("+1.7035555555", "1234"),
            Phone("+1.7035555556"),
            "jdoe@example.com",
            Disclosure(False, ("email", "voice")),
        ),
        CODE,
    ),
    "rfc5733-05": Delete(CONTACT, "sh8013"),
    "rfc5733-06": Transfer(CONTACT, "sh8013", "request", CODE),
    "rfc5733-07": ContactUpdate(
        "sh8013",
        (Status("clientDeleteProhibited"),),
        (),
        ContactDetails(
            (PostalInfo("int", None, "", address("124 Example Dr.", "Suite 200")),),
            Phone("+1.7034444444"),
            Phone(""),
            None,
            Disclosure(True, ("voice", "email")),
        ),
        CODE,
    ),
    "rfc9154-01": DomainCreate("example.com", AuthInfo("")),
    "rfc9154-04": DomainUpdate(
        "example.com",
        DomainParts(statuses=(Status("clientTransferProhibited"),)),
        auth_info=AuthInfo(),
    ),
}


@needs_conformance
@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_built(name):
    assert_builds_example(name, EXAMPLES[name].document)


@needs_conformance
def test_every_template_is_valid_by_the_published_schemas():
    for frame in templates().values():
        published_schema().assertValid(etree.fromstring(frame.encode()))


def test_markup_in_a_value_stays_text():
    nasty = "a&b</domain:pw><x>]]>\"'"
    request = build_request(DomainCreate("a.example", AuthInfo(nasty)))
    assert etree.fromstring(request.text.encode()).findtext(".//{*}pw") == nasty
    assert request.masked.secrets == (nasty,)
    assert nasty not in repr(request)


def test_a_code_in_another_vocabulary_is_sent_and_masked():
    code = AuthInfo(extension_xml='<k xmlns="urn:example:key">hush-hush</k>')
    request = build_request(DomainInfo("a.example", code))
    assert "<domain:ext><k" in request.text and "hush" not in request.masked.text


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (DomainRenew("a.example", date(2030, 1, 1), Period(100)), "period"),
        (ContactInfo("x"), "minimum length"),
        (HostInfo("a\x00b"), "control character"),
    ],
)
def test_an_invalid_command_is_never_built(command, words):
    with pytest.raises(InputError, match=words):
        build_request(command)


def frame(body):
    return f'<epp xmlns="urn:ietf:params:xml:ns:epp-1.0" xmlns:d="{DOMAIN.namespace}">{body}</epp>'


@pytest.mark.parametrize(
    ("body", "label", "changes"),
    [
        ("<hello/>", "hello", False),
        (
            "<command><info><d:info><d:name>A.example</d:name></d:info></info></command>",
            "domain:info",
            False,
        ),
        (
            '<command><transfer op="query"><d:transfer/></transfer></command>',
            "domain:transfer-query",
            False,
        ),
        (
            '<command><transfer op=" approve"><d:transfer/></transfer></command>',
            "domain:transfer-approve",
            True,
        ),
        ('<command><poll op="ack" msgID="7"/></command>', "poll-ack", True),
        ("<command><info><d:delete/></info></command>", "unrecognised", True),
        (
            "<command><info><d:info/></info><delete><d:delete/></delete></command>",
            "unrecognised",
            True,
        ),
        ("<command><info>", "unrecognised", True),
    ],
)
def test_what_is_not_plainly_a_query_counts_as_a_change(body, label, changes):
    intent = own_request(frame(body), fresh_trid=True).intent
    assert (intent.label, intent.changes) == (label, changes)


def test_a_frame_keeps_its_id_or_gets_one():
    with_id = frame("<command><logout/><clTRID>mine-1</clTRID></command>")
    assert own_request(with_id, fresh_trid=False).client_trid == "mine-1"
    assert own_request(with_id, fresh_trid=True).client_trid.startswith("EC-")
    added = own_request(frame("<command><logout/></command>"), fresh_trid=False)
    assert f"<logout/><clTRID>{added.client_trid}</clTRID></command>" in added.text
