"""The 12 example commands and replies of the two documents, and the forms around them."""

from datetime import UTC, date, datetime

import pytest

from console.epp.domain import (
    DomainContact,
    DomainCreate,
    DomainInfo,
    DomainParts,
    DomainRenew,
    DomainUpdate,
    NameServer,
)
from console.epp.draft2001.framing import EndTagFramer
from console.epp.draft2001.writing import antiquate
from console.epp.namespaces import EPP, Kind
from console.epp.objects import Check, Delete
from console.epp.reply import read_stored_response
from console.epp.transfer import Transfer
from console.epp.values import AuthInfo, Period, Status
from console.extensions.arext.wire import URI, PolicyDelete, Undelete, Unrenew, Unrenewed
from console.workflows.xml.files import explain_file
from tests.support.conformance import assert_builds_example, example_reply, needs_conformance

DRAFT, AUS = "draft-ietf-provreg-epp-domain-00-0", "ausregistry-ardomain-1.0-0"
NAME, AU_NAME = "example.com", "example.com.au"
NS1, NS2 = NameServer("ns1.example.com"), NameServer("ns2.example.com")
ADMIN, TECH = DomainContact("admin", "sh8013"), DomainContact("tech", "sh8013")

DRAFT_COMMANDS = [
    Check(Kind.DOMAIN, ("example1.com", "example2.com", "example3.com")),
    DomainInfo(NAME),
    Transfer(Kind.DOMAIN, NAME, "query"),
    DomainCreate(NAME, AuthInfo("2fooBAR"), Period(2), (NS1, NS2), "jd1234", (ADMIN, TECH)),
    Delete(Kind.DOMAIN, NAME),
    DomainRenew(NAME, date(2000, 4, 3), Period(5)),
    Transfer(Kind.DOMAIN, NAME, "request", AuthInfo("2fooBAR", "JD1234-VRSN"), Period(1)),
    DomainUpdate(
        NAME,
        DomainParts(
            (NameServer("ns1.example2.com"),),
            (DomainContact("tech", "mak21"),),
            (Status("clientHold", "Payment overdue.", "en"),),
        ),
        DomainParts((NS2,), (TECH,), (Status("clientUpdateProhibited"),)),
        "sh8013",
        AuthInfo("2BARfoo"),
    ),
]
AUS_COMMANDS = [
    Undelete(AU_NAME),
    Unrenew(AU_NAME, date(2009, 6, 28)),
    PolicyDelete(AU_NAME, "Cyber-squatting"),
    Undelete(AU_NAME, "policyUndelete"),
]
REPLIES = {
    f"{DRAFT}1": {
        "type": "domain.check",
        "results": [
            {"name": f"example{n}.com", "available": n == 2, "reason": None} for n in (1, 2, 3)
        ],
    },
    f"{DRAFT}2": {
        "type": "domain.info",
        "roid": "EXAMPLE1-VRSN",
        "sponsor": "ClientX",
        "registrant": "jd1234",
        "expires": "2005-04-03T22:00:00Z",
        "transfer_code": "********",
        "unknown": [],
        "nameservers": [{"name": server.name, "addresses": []} for server in (NS1, NS2)],
    },
    f"{DRAFT}3": {"type": "domain.transfer", "status": "pending", "act_by": "2000-06-11T22:00:00Z"},
    f"{DRAFT}4": {"type": "domain.create", "name": NAME, "expires": "2002-06-08T22:00:00Z"},
    f"{DRAFT}5": None,
    f"{DRAFT}6": {"name": NAME, "expires": "2005-04-03T22:00:00Z"},
    f"{DRAFT}7": {"requester": "ClientX", "actor": "ClientY", "act_by": "2000-06-13T22:00:00Z"},
    f"{DRAFT}8": None,
    f"{AUS}1": None,
    f"{AUS}2": {"type": "domain.unrenew", "name": AU_NAME, "expires": "2007-06-28T04:13:08Z"},
    f"{AUS}3": None,
    f"{AUS}4": None,
}


@needs_conformance
def test_the_example_commands_are_built():
    for number, command in enumerate(DRAFT_COMMANDS, start=1):
        assert_builds_example(
            f"{DRAFT}{number}", lambda trid, c=command: antiquate(c.document(trid))
        )
    for number, command in enumerate(AUS_COMMANDS, start=1):
        assert_builds_example(f"{AUS}{number}", command.document)


@needs_conformance
@pytest.mark.parametrize(("name", "expected"), REPLIES.items())
def test_an_example_reply_is_read(name, expected):
    reply = explain_file(example_reply(name))
    assert reply["code"] == 1000 and reply["client_trid"] and reply["server_trid"]
    assert [{key: data[key] for key in expected} for data in reply["data"]] == [expected] * bool(
        expected
    )


@pytest.mark.parametrize(
    "envelope",
    [
        "<response>{}</response>",
        f'<response xmlns="{URI}">{{}}</response>',
        f'<extension><response xmlns="{URI}">{{}}</response></extension>',
    ],
)
@pytest.mark.parametrize(
    ("code", "expires"), [(1000, datetime(2031, 5, 6, tzinfo=UTC)), (1001, None)]
)
def test_all_three_forms_of_an_unrenew_reply(envelope, code, expires):
    day = f"<u:exDate>{expires.isoformat()}</u:exDate>" if expires else ""
    inner = (
        f'<result code="{code}"><msg>Fine</msg></result><resData><u:urenData '
        f'xmlns:u="urn:X-ar:params:xml:ns:ardomain-1.0"><u:name>a.test</u:name>{day}</u:urenData>'
        "</resData><trID><clTRID>c-1</clTRID><svTRID>s-1</svTRID></trID>"
    )
    response = read_stored_response(f'<epp xmlns="{EPP}">{envelope.format(inner)}</epp>')
    assert (response.code, response.client_trid) == (code, "c-1")
    assert response.data == (Unrenewed(name="a.test", expires=expires),)


@pytest.mark.parametrize(
    ("sent", "meant"), [(1302, 1000), (2006, 2005), (2501, 2500), (2303, 2303)]
)
def test_the_drafts_own_codes_are_understood(sent, meant):
    text = f'<epp xmlns="urn:iana:xml:ns:epp"><response><result code="{sent}"/></response></epp>'
    response = read_stored_response(text)
    assert (response.sent_code, response.code) == (sent, meant)


def test_frames_without_a_header_are_found_one_byte_at_a_time():
    first = b"<?xml version='1.0'?><epp><!-- </epp> --><a><![CDATA[</epp>]]></a></epp>"
    second = b"<e:epp>" + b"x" * 500 + b"</e:epp >"
    framer, found = EndTagFramer(), []
    for byte in first + b"\r\n\xef\xbb\xbf" + second + b"\n":
        framer.feed(bytes([byte]))
        found += filter(None, [framer.take()])
    assert found == [first, second]
