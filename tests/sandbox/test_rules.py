"""The practice registry keeps the rules of RFC 5730-5733."""

from datetime import UTC, date, datetime

import pytest

from console.epp.contact import ContactDetails, ContactInfo, ContactUpdate
from console.epp.domain import (
    DomainCreate,
    DomainInfo,
    DomainParts,
    DomainRenew,
    DomainUpdate,
    NameServer,
)
from console.epp.host import HostCreate, HostInfo, HostParts, HostUpdate
from console.epp.namespaces import STANDARD_KINDS
from console.epp.objects import Check, Decision, Delete
from console.epp.poll import PollAck, PollRequest
from console.epp.request import build_request, own_request
from console.epp.transfer import Transfer, TransferState
from console.epp.values import AuthInfo, Period, Status
from console.extensions.arext.wire import PolicyDelete, Undelete, Unrenew
from console.safety import recorder
from console.safety.relocking import status_update

DOMAIN, HOST, CONTACT = STANDARD_KINDS
CODE = AuthInfo("a-new-code")


@pytest.fixture
def registrar(practice, log_in, run, monkeypatch):
    # The registry is on trial here, so the console must not spare it a second payment.
    monkeypatch.setattr(recorder, "check_may_pay", lambda *_: None)

    def open_account(client_id, account=practice):
        session = log_in(account, name=client_id, client_id=client_id)
        return lambda command: run(session.line.transmit(build_request(command))).response

    return open_account


@pytest.fixture
def us(registrar):
    return registrar("practice")


@pytest.fixture
def them(registrar):
    return registrar("other-registrar")


def expiry(practice, name):
    return datetime.fromtimestamp(practice.record(name).expires, UTC).date()


def statuses(send, command):
    return command.read(send(command)).status_codes


def drain(send):
    while (response := send(PollRequest())).code == 1301:
        assert send(PollAck(response.queue.id)).code == 1000
        yield response


def servers(*names):
    return DomainParts(tuple(map(NameServer, names)))


REFUSALS = [
    (2302, DomainCreate("ACME.example", CODE)),
    (2306, DomainCreate("a.invalid", CODE)),
    (2306, DomainCreate("nic.example", CODE)),
    (2005, DomainCreate("-a.example", CODE)),
    (2005, DomainCreate("xn--a.example", CODE)),
    (2306, DomainCreate("a.example", CODE, Period(11))),
    (2303, DomainCreate("a.example", CODE, nameservers=(NameServer("nowhere.example.net"),))),
    (
        2102,
        DomainCreate(
            "a.example", CODE, nameservers=(NameServer("a.example.net"),), host_attributes=True
        ),
    ),
    (2303, DomainCreate("a.example", CODE, registrant="nobody")),
    (2201, DomainCreate("a.example", CODE, registrant="other-desk")),
    (2303, DomainInfo("missing.example")),
    (2202, DomainInfo("orchard.test", CODE)),
    (2201, DomainUpdate("orchard.test", auth_info=CODE)),
    (2201, Delete(DOMAIN, "windmill.example")),
    (2201, DomainRenew("orchard.test", date(2030, 1, 1))),
    (2306, DomainRenew("acme.example", date(2001, 1, 1))),
    (2304, DomainRenew("let-it-lapse.test", date(2001, 1, 1))),
    (2304, DomainRenew("old-campaign.example", date(2001, 1, 1))),
    (2003, DomainUpdate("acme.example")),
    (2304, DomainUpdate("acme-outlet.example", auth_info=CODE)),
    (
        2304,
        DomainUpdate(
            "acme-outlet.example",
            remove=DomainParts(statuses=(Status("clientUpdateProhibited"),)),
            auth_info=CODE,
        ),
    ),
    (2304, DomainUpdate("disputed-brand.example", auth_info=CODE)),
    (2304, status_update(DOMAIN, "lighthouse.example", (Status("clientTransferProhibited"),))),
    (2306, status_update(DOMAIN, "acme.test", (Status("serverHold"),))),
    (2306, status_update(DOMAIN, "acme.test", (Status("ok"),))),
    (2306, status_update(DOMAIN, "acme.test", remove=(Status("clientHold"),))),
    (2306, DomainUpdate("acme.test", servers("ns1.acme.example"))),
    (2304, Delete(DOMAIN, "northlight.example")),
    (2305, Delete(DOMAIN, "acme.example")),
    (2106, Transfer(DOMAIN, "acme.test", "request", CODE)),
    (2003, Transfer(DOMAIN, "orchard.test", "request")),
    (2202, Transfer(DOMAIN, "orchard.test", "request", CODE)),
    (2201, Transfer(DOMAIN, "orchard.test", "query")),
    (2301, Transfer(DOMAIN, "acme.test", "query")),
    (2301, Transfer(DOMAIN, "acme.test", "approve")),
    (2201, Transfer(DOMAIN, "tidal-energy.example", "approve")),
    (2201, Transfer(DOMAIN, "lighthouse.example", "cancel")),
    (2003, HostCreate("ns3.acme.example")),
    (2306, HostCreate("c.dns.example.net", ("192.0.2.1",))),
    (2303, HostCreate("ns.missing.example", ("192.0.2.1",))),
    (2201, HostCreate("ns2.orchard.test", ("192.0.2.1",))),
    (2005, HostCreate("ns3.acme.example", ("192.0.2.999",))),
    (2003, HostUpdate("ns1.acme.example", remove=HostParts(("203.0.113.10",)))),
    (2305, HostUpdate("a.dns.example.net", new_name="c.dns.example.net")),
    (2302, HostUpdate("ns1.acme.example", new_name="ns2.acme.example")),
    (2304, HostUpdate("ns1.lighthouse.example", HostParts(("192.0.2.1",)))),
    (2305, Delete(HOST, "ns1.acme.example")),
    (2304, Delete(HOST, "ns2.acme.example")),
    (2305, Delete(CONTACT, "acme-it")),
    (2201, ContactInfo("other-desk")),
    (2005, ContactUpdate("acme-it", change=ContactDetails(email="no address"))),
    (2303, PollAck("999")),
]


def test_what_the_rules_forbid_is_refused_and_changes_nothing(us, practice):
    before = practice.record("acme.test"), practice.record("ns1.acme.example", "host")
    assert [(us(command).code, command) for _, command in REFUSALS] == REFUSALS
    assert (practice.record("acme.test"), practice.record("ns1.acme.example", "host")) == before


def test_statuses_follow_from_the_links(us):
    us(DomainCreate("new.example", CODE))
    assert statuses(us, DomainInfo("new.example")) == {"inactive"}
    assert statuses(us, HostInfo("spare.example.org")) == {"ok"}
    us(DomainUpdate("new.example", servers("spare.example.org")))
    assert statuses(us, DomainInfo("new.example")) == {"ok"}
    assert statuses(us, HostInfo("spare.example.org")) == {"ok", "linked"}


def test_a_repeated_renewal_fails_on_its_date(us, practice):
    renewal = DomainRenew("acme.test", expiry(practice, "acme.test"), Period(18, "m"))
    assert [us(renewal).code, us(renewal).code] == [1000, 2306]
    assert expiry(practice, "acme.test") == Period(18, "m").after(renewal.current_expiry)


def test_a_stranger_sees_more_with_the_code_but_never_the_code(us, practice):
    code = AuthInfo(practice.record("orchard.test").code)
    without, with_code = (
        c.read(us(c)) for c in (DomainInfo("orchard.test"), DomainInfo("orchard.test", code))
    )
    assert (without.registrant, with_code.registrant) == (None, "other-desk")
    assert with_code.transfer_code is None


def test_an_approved_transfer_takes_the_hosts_along_and_tells_both_sides(us, them, practice):
    for side in (us, them):
        list(drain(side))
    before, holder = expiry(practice, "orchard.test"), practice.record("other-desk", "contact")
    request = Transfer(
        DOMAIN, "orchard.test", "request", AuthInfo(holder.code, holder.roid), Period(2)
    )
    assert [us(request).code, us(request).code] == [1001, 2300]
    assert "pendingTransfer" in statuses(us, HostInfo("ns1.orchard.test"))
    assert them(Transfer(DOMAIN, "orchard.test", "approve")).code == 1000
    assert practice.record("ns1.orchard.test", "host").sponsor == "practice"
    assert expiry(practice, "orchard.test") == Period(2).after(before)
    told = [[item.require(TransferState).status for item in drain(side)] for side in (us, them)]
    assert told == [["clientApproved"], ["pending", "clientApproved"]]


def test_a_locked_domain_cannot_be_requested(us, practice):
    code = AuthInfo(practice.record("vault.example").code)
    assert us(Transfer(DOMAIN, "vault.example", "request", code)).code == 2304


def test_time_approves_transfers_purges_deletions_and_renews(us, practice):
    assert us(Delete(DOMAIN, "acme.test")).code == 1001
    lapsed = expiry(practice, "lesekreis.example")
    practice.control("move_clock", 31)
    state = us(Transfer(DOMAIN, "lighthouse.example", "query")).require(TransferState)
    assert state.status == "serverApproved"
    assert us(Check(DOMAIN, ("acme.test",))).data[0].results[0].available
    assert expiry(practice, "lesekreis.example") == Period(1).after(lapsed)


def test_ausregistrys_commands_have_real_meaning(us, practice):
    before = expiry(practice, "acme.test")
    us(DomainRenew("acme.test", before, Period(2)))
    unrenew = Unrenew("acme.test", expiry(practice, "acme.test"))
    assert [us(unrenew).code, us(unrenew).code, us(Unrenew("acme.test", before)).code] == [
        1000,
        2306,
        2306,
    ]
    assert expiry(practice, "acme.test") == before
    us(PolicyDelete("acme.test", "Reason"))
    assert [us(Undelete("acme.test", tag)).code for tag in ("undelete", "policyUndelete")] == [
        2304,
        1000,
    ]
    us(Delete(DOMAIN, "acme.test"))
    practice.control("move_clock", 31)
    assert us(Undelete("acme.test")).code == 2303


@pytest.mark.parametrize("approve", [True, False])
def test_a_reviewed_renewal_waits_and_ends_with_a_message(us, practice, approve):
    list(drain(us))
    practice.control("review_everything", True)
    before = expiry(practice, "acme.test")
    accepted = us(DomainRenew("acme.test", before))
    assert (accepted.code, statuses(us, DomainInfo("acme.test"))) == (1001, {"pendingRenew"})
    (review,) = practice.control("reviews")
    practice.control("decide_review", review, approve)
    (decision,) = (message.require(Decision) for message in drain(us))
    assert (decision.approved, decision.client_trid) == (approve, accepted.client_trid)
    assert (expiry(practice, "acme.test") != before) is approve


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ("<command><poll/></command>", 2001),
        ("<command><poll", 2001),
        ('<command><poll op="ack"/></command>', 2003),
        ('<command><info><x:info xmlns:x="urn:example:x"/></info></command>', 2307),
        ('<command><logout/><extension><x xmlns="urn:example:x"/></extension></command>', 2103),
    ],
)
def test_commands_are_held_against_the_schemas(account, run, practice, body, code):
    practice.expects_invalid_commands = True
    request = own_request(
        f'<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">{body}</epp>', fresh_trid=True
    )
    assert run(account.line.transmit(request)).response.code == code
