"""Servers that misbehave, on the address that Knot's zone calls odd.hoster.invalid."""

import asyncio
import random
import sys
import time
from itertools import count
from types import SimpleNamespace

import dns.flags
import dns.message
import dns.query
import dns.rcode
import dns.rrset
import pytest

from console.workflows.dns import asker, peers
from console.workflows.dns.peers import IN_FLIGHT_TO_ONE_SERVER
from console.workflows.dns.transport import Failure
from tests.support.knot import DEAD, HOSTER, NS1, ODD, delegation
from tests.support.loopback_only import sitecustomize as guard

SERVER = "odd.hoster.invalid"


class Odd(asyncio.DatagramProtocol):
    def __init__(self, answer):
        self.answer, self.queries = answer, []

    def connection_made(self, transport):
        self.link = transport

    def datagram_received(self, data, sender):
        self.queries.append(dns.message.from_wire(data))
        for datagram in self.answer(self.queries[-1]):
            self.link.sendto(datagram, sender)


@pytest.fixture
def serve(run, knots, impatient):
    opened = []

    async def start(answer, over_tcp):
        loop = asyncio.get_running_loop()
        link, odd = await loop.create_datagram_endpoint(lambda: Odd(answer), (ODD, knots.port))
        opened.append(link)
        if over_tcp:
            opened.append(await asyncio.start_server(over_tcp, ODD, knots.port))
        return odd

    async def stop():
        for link in opened:
            link.close()

    yield lambda answer, over_tcp=None: run(start(answer, over_tcp))
    run(stop())


def reply(query, flags=dns.flags.AA, code=0, kind="NS", texts=(f"{SERVER}.",)):
    message = dns.message.make_response(query)
    message.flags |= flags
    message.set_rcode(code)
    if not code:
        message.answer.append(
            dns.rrset.from_text_list(query.question[0].name, 1, "IN", kind, texts)
        )
    return [message.to_wire(max_size=65535)]


def truncated(query):
    return reply(query, dns.flags.TC)


def sending(data):
    async def over_tcp(reader, writer):
        writer.write(data)
        await reader.read()
        writer.close()

    return over_tcp


@pytest.mark.parametrize(
    ("answer", "over_tcp", "words"),
    [
        (lambda query: [query.to_wire()[:2] + b"\x80" + b"\xff" * 90], None, "garbled"),
        (lambda query: [query.to_wire()[:2]], None, "garbled"),
        (lambda query: [query.to_wire()], None, "garbled"),
        (lambda query: [b"x"] * 200, None, "garbled"),
        (truncated, sending(b"\xff\xff" + bytes(65535)), "oversized"),
        (truncated, sending(b"\x10\x00 and never the rest"), "over TCP"),
        (truncated, None, "over TCP"),
    ],
)
def test_a_bad_answer_is_a_finding(serve, new_checker, run, answer, over_tcp, words):
    serve(answer, over_tcp)
    report = run(new_checker().check(delegation("plain.test", (*HOSTER, SERVER))))
    assert report.result == "warning" and words in report.detail


def test_no_damage_to_a_signed_answer_ends_the_check(serve, new_checker, run, knots):
    dice, anchor, whole = random.Random(1), knots.ds("signed.test"), {}
    for kind in ("NS", "DNSKEY"):
        query = dns.message.make_query("signed.test", kind, want_dnssec=True)
        whole[query.question[0].rdtype] = dns.query.tcp(query, NS1, 5, knots.port).to_wire()

    def damaged(query):
        data = bytearray(query.to_wire()[:2] + whole.get(query.question[0].rdtype, bytes(12))[2:])
        data[dice.randrange(3, len(data))] = dice.randrange(256)
        return [data]

    serve(damaged)
    asked = delegation("signed.test", [SERVER], anchor)
    results = {run(new_checker().check(asked)).result for _ in range(150)}
    assert {"broken", "warning"} <= results


def test_a_network_that_answers_for_every_server_breaks_no_domain(serve, new_checker, run):
    serve(lambda query: reply(query, dns.flags.RA))
    asked = delegation("glued.test", [("ns.glued.test", (ODD,))])
    assert run(new_checker(dns_resolver=DEAD).check(asked)).result == "unknown"
    assert run(new_checker().check(asked)).result == "broken"


def test_a_server_without_edns_is_asked_plainly(serve, new_checker, run):
    serve(lambda query: reply(query, code=dns.rcode.FORMERR * (query.edns >= 0)))
    assert run(new_checker().check(delegation("plain.test", [SERVER]))).result == "ok"


def test_long_lists_make_short_findings(serve, new_checker, run):
    keys = [f"257 3 15 {n:042}A=" for n in range(40)]
    names = [f"ns{n}.example." for n in range(100)]
    serve(
        lambda query: (
            reply(query, texts=names)
            if query.question[0].rdtype == 2
            else reply(query, kind="DNSKEY", texts=keys)
        )
    )
    report = run(new_checker().check(delegation("plain.test", [SERVER], f"DNSKEY {keys[0]}")))
    assert "too many keys" in report.detail and "and 94 more" in report.detail


def test_a_dead_server_is_waited_for_once(serve, new_checker, run):
    odd = serve(lambda query: [])
    asked = [delegation("plain.test", (*HOSTER, SERVER))] * 100
    reports = run(new_checker().check_all(asked))
    assert all("does not answer" in report.detail for report in reports)
    assert len(odd.queries) <= 3 * (IN_FLIGHT_TO_ONE_SERVER + 3)  # three tries of those in flight


@pytest.mark.parametrize("for_others", [lambda query: [], truncated])
def test_a_server_that_fails_one_zone_is_not_taken_for_dead(serve, new_checker, run, for_others):
    serve(lambda query: reply(query) if "plain" in str(query.question) else for_others(query))
    checker, names = new_checker(), ("absent.test", "plain.test")
    results = [run(checker.check(delegation(name, [SERVER]))).result for name in names]
    assert results == ["broken", "ok"]


def test_a_server_that_ignores_many_zones_lives_if_it_knows_its_own_name(serve, new_checker, run):
    serve(lambda query: [] if "absent" in str(query.question) else reply(query))
    checker = new_checker()
    gone = run(checker.check_all([delegation("absent.test", [SERVER])] * 20))
    assert {report.result for report in gone} == {"broken"}
    assert run(checker.check(delegation("plain.test", [SERVER]))).result == "ok"


def test_a_server_that_withholds_the_keys_is_rejected(serve, new_checker, run, knots):
    serve(lambda query: reply(query, code=dns.rcode.SERVFAIL * ("KEY" in str(query.question))))
    asked = delegation("signed.test", [SERVER], knots.ds("signed.test"))
    assert run(new_checker().check(asked)).result == "broken"


@pytest.fixture
def network(monkeypatch, impatient):
    """Its `meddle` may answer in a server's place."""
    between, exchange = SimpleNamespace(meddle=lambda query: None), peers.exchange

    async def through(query, to, tries):
        return between.meddle(query) or await exchange(query, to, tries)

    monkeypatch.setattr(peers, "exchange", through)
    return between


def test_a_firewall_that_refuses_for_every_server_breaks_no_domain(network, new_checker, run):
    def refuse(query):
        if not query.flags & dns.flags.RD:
            return dns.message.from_wire(reply(query, 0, dns.rcode.REFUSED)[0])
        return None

    network.meddle = refuse
    assert run(new_checker().check(delegation("plain.test"))).result == "unknown"


def test_a_network_that_drops_for_a_while_breaks_no_domain(network, new_checker, run, monkeypatch):
    checker, asked = new_checker(), [delegation("plain.test")] * 5

    def results(seconds_later):
        later = time.monotonic() + seconds_later
        for module in (asker, peers):
            monkeypatch.setattr(
                module, "time", SimpleNamespace(monotonic=count(later, 1e-4).__next__)
            )
        return {report.result for report in run(checker.check_all(asked))}

    assert results(0) == {"ok"}
    network.meddle = lambda query: Failure.SILENT
    assert results(5) == {"unknown"}
    network.meddle = lambda query: None
    assert results(30) == {"ok"}


def test_names_that_the_resolver_cannot_finish_do_not_end_the_checks(network, new_checker, run):
    network.meddle = lambda query: "slow" in str(query.question) and Failure.SILENT
    checker, slow = new_checker(), [f"ns{n}.slow.invalid" for n in range(3)]
    assert run(checker.check(delegation("plain.test", slow))).result == "unknown"
    assert run(checker.check(delegation("plain.test"))).result == "ok"


@pytest.mark.parametrize("to", [("192.0.2.1", 5353), ("127.0.0.53", 53)])
def test_the_suite_stops_a_query_that_would_leave(to):
    with pytest.raises(guard.LeftLoopback):
        sys.audit("socket.sendto", None, to)  # only the announcement: nothing is sent
    assert guard.stopped.pop() == to
