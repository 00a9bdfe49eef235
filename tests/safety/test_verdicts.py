"""No verdict without proof, at registries that behave unlike ours."""

import re
import time
from dataclasses import replace

import pytest

from console.epp.contact import ContactDetails, ContactUpdate
from console.epp.domain import DomainCreate, DomainParts, DomainUpdate
from console.epp.namespaces import Kind
from console.epp.objects import Delete
from console.epp.results import Refused
from console.epp.transfer import Transfer
from console.epp.values import AuthInfo, Period, Status
from console.errors import LinkError
from console.safety.payments import OutcomeUnknown
from console.safety.sending import NotApplied, send
from console.safety.settling import settle_all
from console.sandbox.wire import stamp
from console.store.journal import Outcome
from console.store.objects import Holding
from console.workflows import messages
from console.workflows.jobs.planning import plan_job
from console.workflows.plans.performing import perform
from console.workflows.plans.plan import Plan, Step
from console.workflows.queries.objects import read, read_if_possible
from tests.support.orders import add_a_year, order, outcomes, renewal, rewrite, run_job
from tests.support.registry import reply_to

DOMAIN = Kind.DOMAIN
HOLD = DomainUpdate("acme.test", DomainParts(statuses=(Status("clientHold"),)))
DOMAIN_XMLNS = 'xmlns="urn:ietf:params:xml:ns:domain-1.0"'


def request_for(practice, name="orchard.test"):
    return Transfer(DOMAIN, name, "request", AuthInfo(practice.record(name).code))


def test_a_refused_retry_reopens_the_first_verdict(practice, account, run):
    def land_the_first(command):
        add_a_year(practice)
        return reply_to(command, 2306)

    practice.spoil("<renew>", "cut before")
    practice.answer("<renew>", land_the_first)
    assert run(order(account, "renew", ["acme.test"]))["acme.test"].state == "done"
    assert outcomes(account) == ["applied", "refused"]


@pytest.mark.parametrize("later", ["login", "reading", "order"])
def test_so_does_any_later_evidence(practice, account, run, later):
    practice.spoil("<renew>", "cut before")
    with pytest.raises(NotApplied):
        run(send(account, renewal(practice)))
    practice.call(lambda: add_a_year(practice))
    if later == "order":
        assert "took effect" in run(order(account, "renew", ["acme.test"]))["acme.test"].detail
    else:
        run(settle_all(account) if later == "login" else read(account, DOMAIN, "acme.test"))
    assert outcomes(account) == ["applied"] and not practice.sent("<renew>")


def test_a_retry_that_worked_does_not_make_the_first_try_applied(practice, account, run):
    practice.spoil("<renew>", "cut before")
    run(order(account, "renew", ["acme.test"]))
    run(settle_all(account))
    assert outcomes(account) == ["not applied", "applied"]


def test_a_2400_is_settled_like_a_lost_answer(practice, account, run):
    practice.refuse("<renew>", 2400)
    with pytest.raises(Refused, match="internal fault"):
        run(send(account, renewal(practice)))
    rewrite(practice, '"1000"', '"2400"', only="renData")
    assert run(order(account, "renew", ["acme.test"]))["acme.test"].state == "done"
    assert outcomes(account) == ["not applied", "applied"]


@pytest.mark.parametrize(
    ("code", "body"),
    [
        (1500, ""),
        (2501, ""),
        (1300, ""),
        (1000, f"<resData><renData {DOMAIN_XMLNS}><name>b.test</name></renData></resData>"),
        (1000, f"<resData><infData {DOMAIN_XMLNS}><name>acme.test</name></infData></resData>"),
    ],
)
def test_a_reply_to_something_else_answers_no_renewal(practice, account, run, code, body):
    practice.answer("<renew>", lambda command: reply_to("", code, body))
    with pytest.raises(NotApplied):
        run(send(account, renewal(practice)))


@pytest.mark.parametrize(
    ("point", "meanwhile", "outcome"),
    [
        ("cut after", "approved", "applied"),
        ("cut after", "nothing", "unknown"),
        ("cut before", "nothing", "not applied"),
        ("cut before", "info refused", "unknown"),
    ],
)
def test_a_refused_transfer_query_proves_nothing(practice, account, run, point, meanwhile, outcome):
    practice.spoil('op="request"', point, then_down=True)
    with pytest.raises(OutcomeUnknown):
        run(send(account, request_for(practice)))
    for _ in range(9):
        practice.refuse('op="query"', 2201)
        if meanwhile == "info refused":
            practice.refuse("<info>", 2201)
    if meanwhile == "approved":
        now = practice.call(practice.server.state.now)
        practice.alter("orchard.test", sponsor="practice", transferred=now)
    practice.is_down = False
    run(settle_all(account))
    assert outcomes(account) == [outcome]


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        ('s="ok"', 's="autoRenewPeriod"'),
        ("<domain:clID>practice", "<domain:clID>someone"),
        ("<domain:exDate>", "<domain:trDate>2999-01-01T00:00:00Z</domain:trDate><domain:exDate>"),
    ],
)
def test_an_expiry_that_something_else_explains_is_no_proof(
    practice, account, run, pattern, replacement
):
    def move_it_otherwise(command):
        add_a_year(practice)
        rewrite(practice, pattern, replacement)
        return reply_to(command, 2400)

    practice.alter("acme.test", statuses={})
    practice.answer("<renew>", move_it_otherwise)
    with pytest.raises(OutcomeUnknown):
        run(send(account, renewal(practice)))


@pytest.mark.parametrize("shown", ["*******", "$2y$10$aHashOfIt", "REDACTED"])
def test_a_code_that_is_not_shown_is_no_proof(practice, account, run, shown):
    rewrite(practice, "(?<=<domain:pw>)[^<]+", shown)
    practice.spoil("<update>", "cut after")
    with pytest.raises(OutcomeUnknown):
        run(send(account, DomainUpdate("acme.test", auth_info=AuthInfo("a-new-code"))))


@pytest.mark.parametrize(
    ("command", "missing"),
    [
        (HOLD, "<domain:status[^>]*/>"),
        (DomainUpdate("acme.test", registrant="hostmaster"), "<domain:registrant>.*registrant>"),
        (
            ContactUpdate("acme-it", change=ContactDetails(email="a@b.example")),
            "<contact:email>.*email>",
        ),
        (DomainCreate("new.test", AuthInfo("a-new-code")), "<domain:(clID|crID)>[^>]*>"),
    ],
)
def test_a_missing_field_is_no_proof(practice, account, run, command, missing):
    rewrite(practice, missing, "")
    practice.spoil("<update>|<create>", "cut after")
    with pytest.raises(OutcomeUnknown):
        run(send(account, command))


@pytest.mark.parametrize("command", [HOLD, Delete(DOMAIN, "never-was.test")])
def test_what_was_so_already_is_no_proof(practice, account, run, command):
    practice.alter("acme.test", statuses={"clientHold": ""})
    run(read_if_possible(account, DOMAIN, command.name))
    practice.spoil("<update>|<delete>", "cut before")
    with pytest.raises(OutcomeUnknown):
        run(send(account, command))


def test_a_message_settles_only_its_own_command(practice, account, run):
    sent = run(send(account, DomainCreate("review-me.test", AuthInfo("a-new-code"))))
    practice.empty_queue()

    def decide(name, client_trid):
        ids = f"<clTRID>{client_trid}</clTRID><svTRID>{sent.response.server_trid}</svTRID>"
        data = f'<name paResult="0">{name}</name><paTRID>{ids}</paTRID>'
        data = f"<panData {DOMAIN_XMLNS}>{data}</panData>"
        body = f'<msgQ id="{name}" count="1"/><resData>{data}</resData>'
        practice.answer('op="req"', lambda command: reply_to(command, 1301, body))
        run(messages.look(account))
        return outcomes(account)

    assert decide("other.test", sent.request.client_trid) == ["pending"]
    assert decide("review-me.test", "another-command") == ["pending"]
    assert decide("review-me.test", sent.request.client_trid) == ["not applied"]


@pytest.mark.parametrize(("requester", "day"), [("practice", "2020"), ("someone", "2999")])
def test_the_end_of_another_request_does_not_settle_ours(practice, account, run, requester, day):
    practice.empty_queue()
    run(send(account, request_for(practice)))
    data = (
        f"<name>orchard.test</name><trStatus>clientRejected</trStatus><reID>{requester}</reID>"
        f"<reDate>{day}-01-01T10:00:00Z</reDate>"
    )
    body = f'<msgQ id="9" count="1"/><resData><trnData {DOMAIN_XMLNS}>{data}</trnData></resData>'
    practice.answer('op="req"', lambda command: reply_to(command, 1301, body))
    run(messages.look(account))
    assert outcomes(account) == ["pending"]


def test_only_a_named_sponsor_is_another_registrar(practice, account, run):
    row = run(order(account, "renew", ["orchard.test"]))["orchard.test"]
    assert row.state == "skipped" and re.search("other-registrar.*Our ID in replies", row.detail)
    rewrite(practice, "<domain:clID>[^>]*>", "")
    assert run(order(account, "renew", ["acme.test"]))["acme.test"].state == "done"
    assert account.store.objects.row(DOMAIN, "acme.test").holding is not Holding.FOREIGN


def test_a_lost_login_is_not_the_lost_answer_of_a_change_that_waited(practice, account, run):
    practice.spoil("<renew>", "cut before")
    practice.spoil("<login>", "cut before")
    with pytest.raises(OutcomeUnknown):
        run(send(account, renewal(practice, "harbour-cruises.test")))
    practice.spoil("<login>", "cut before")
    with pytest.raises(LinkError):
        run(send(account, HOLD))
    assert not practice.sent("<update>")


def test_a_command_that_was_on_its_way_at_the_reading_is_a_rival(practice, account, run):
    run(read(account, DOMAIN, "acme.test"))
    request = account.build(HOLD)
    colleagues = account.recorder.begin(request)
    run(read(account, DOMAIN, "acme.test"))
    practice.alter("acme.test", statuses={"clientHold": ""})
    account.store.journal.finish(colleagues, Outcome.APPLIED, "", "", 1000)
    practice.spoil("<update>", "cut before")
    with pytest.raises(OutcomeUnknown):
        run(send(account, HOLD))


def test_a_row_does_not_fail_while_its_own_command_is_in_doubt(practice, account, run):
    job_id = run(plan_job(account, "hold", {"reason": ""}, ["acme.test"]))
    practice.spoil("<update>", "cut after")
    for _ in range(5):
        practice.refuse("<info>", 2201, skip=1)
    assert run(run_job(account, job_id))["acme.test"].state == "started"


def test_an_update_that_lands_after_its_retry_was_undone_is_in_doubt(practice, account, run):
    run(read(account, DOMAIN, "acme.test"))
    practice.spoil("<update>", "cut before")
    with pytest.raises(NotApplied):
        run(send(account, HOLD))
    run(send(account, HOLD))
    run(send(account, DomainUpdate("acme.test", remove=HOLD.add)))
    run(settle_all(account))
    assert outcomes(account) == ["not applied", "applied", "applied"]
    practice.alter("acme.test", statuses={"clientHold": ""}, updated=time.time() + 60)
    run(settle_all(account))
    assert outcomes(account) == ["unknown", "applied", "applied"]


def test_a_retry_refused_just_after_the_first_try_was_confirmed_is_done(practice, account, run):
    run(read(account, DOMAIN, "acme.test"))
    practice.spoil("<update>", "cut before")
    with pytest.raises(NotApplied):
        run(send(account, HOLD))
    practice.alter("acme.test", statuses={"clientHold": ""})
    ordered = time.time()
    run(settle_all(account))
    practice.refuse("<update>", 2306)
    with pytest.raises(Refused):  # a new order, given in the knowledge of it
        run(send(account, HOLD))
    practice.refuse("<update>", 2306)
    assert run(perform(account, Plan("", "", (Step(HOLD),)), ordered)).answer_lost
    assert outcomes(account) == ["applied", "refused", "refused"]


def test_creates_for_different_periods_are_not_tries_of_one_command(practice, account, run):
    for years in (2, 1):
        practice.spoil("<create>", "cut before")
        with pytest.raises(NotApplied):
            run(send(account, DomainCreate("new.test", AuthInfo("a-new-code"), Period(years))))
    now = practice.call(practice.server.state.now)
    rewrite(practice, "<domain:crDate>[^<]*", f"<domain:crDate>{stamp(now)}")
    landed = replace(practice.record("acme.test"), name="new.test", roid="D9999-PRACTICE")
    practice.call(lambda: practice.server.state.put(landed))
    run(settle_all(account))
    assert outcomes(account) == ["unknown", "unknown"]
