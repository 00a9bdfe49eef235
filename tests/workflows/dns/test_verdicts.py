"""Against Knot."""

from dataclasses import replace

import pytest

from console.epp.namespaces import Kind
from console.errors import InputError
from console.workflows.dns import transport
from console.workflows.dns.checker import Checker
from console.workflows.dns.delegation import Delegations
from console.workflows.dns.published_keys import published_keys
from console.workflows.queries.objects import read_all
from tests.support.knot import DEAD, HOSTER, NS1, NS2, delegation

RIVAL = "ns.rival.invalid"


@pytest.fixture
def verdict(new_checker, run):
    def check(*arguments, **settings):
        report = run(new_checker(**settings).check(delegation(*arguments)))
        return f"{report.result}: {report.detail}"

    return check


@pytest.mark.parametrize(
    ("name", "servers", "result", "words"),
    [
        ("plain.test", HOSTER, "ok", ""),
        ("signed.test", HOSTER, "ok", ""),
        ("plain.test", (), "unknown", "no name servers"),
        (
            "plain.test",
            HOSTER[:1],
            "warning",
            "and the registry ns1.hoster.invalid: make the lists",
        ),
        ("plain.test", (*HOSTER, RIVAL), "warning", "name servers differs at"),
        ("only-first.test", (*HOSTER, RIVAL), "warning", "(127.0.53.4) does not serve this zone"),
        ("only-first.test", (RIVAL,), "broken", "does not serve this zone"),
        ("absent.test", HOSTER, "broken", "does not serve"),  # the parent says NXDOMAIN
        ("delegated.test", HOSTER, "broken", "does not serve"),  # the parent refers
        ("plain.test", ("ns1.hostr.invalid",), "broken", "has no address in the DNS"),
        ("plain.test", (*HOSTER, "ns1.hostr.invalid"), "warning", "has no address in the DNS"),
        ("plain.test", ("ns.elsewhere.example",), "unknown", "resolver failed to look up"),
        ("glued.test", [("ns.glued.test", (NS1,))], "ok", ""),
        ("plain.test", [("ns1.hostr.invalid", (NS1,), True)], "broken", "has no address"),
        ("plain.test", [("ns.sibling.test", (NS1,))], "warning", "but its zone says none"),
        ("plain.test", (*HOSTER, "ns1..hoster.invalid"), "warning", "no name that the DNS"),
        ("plain.test", [(f"{'n' * 64}.plain.test", (NS1,))], "broken", "no name that the DNS"),
        ("glued.test", ["ns.glued.test"], "ok", ""),
        (
            "glued.test",
            [("ns.glued.test", (NS2,))],
            "warning",
            f"is {NS2}, but its zone says {NS1}",
        ),
        ("glued.test", [("ns.glued.test", ())], "broken", "has no glue"),
        (
            "plain.test",
            [(HOSTER[0], (NS2,)), HOSTER[1]],
            "warning",
            "The glue of ns1.hoster.invalid",
        ),
    ],
)
def test_servers(verdict, name, servers, result, words):
    told = verdict(name, servers)
    assert told.startswith(result) and words in told
    assert result != "ok" or told == "ok: "


def test_silence_is_a_fault_only_if_other_servers_can_be_reached(verdict, impatient):
    assert verdict("plain.test", (*HOSTER, "dead.hoster.invalid")).startswith("warning")
    assert verdict("plain.test", ["dead.hoster.invalid"]).startswith("broken")
    blocked = verdict("glued.test", [("ns.glued.test", (DEAD,))], dns_resolver=DEAD)
    assert blocked.startswith("unknown") and "lets DNS queries out" in blocked
    assert verdict("plain.test", HOSTER, dns_resolver=DEAD).startswith("unknown: No resolver")


def test_ipv6_out_of_reach_is_no_finding(verdict, impatient):
    assert "(::1)" not in verdict("glued.test", [("ns.glued.test", (NS1, "::1"))])
    assert verdict("glued.test", [("ns.glued.test", ("::1",))]).startswith("unknown")


@pytest.mark.parametrize(
    ("name", "result", "words"),
    [
        ("signed.test", "ok", ""),
        ("expiring.test", "warning", "expire on"),
        ("expired.test", "broken", "expired on"),
        ("stale-data.test", "broken", "expired on"),
        ("early.test", "broken", "does not validly sign"),
    ],
)
def test_signatures(verdict, knots, name, result, words):
    for anchor in (knots.ds(name), knots.ds(name, "SHA384"), f"DNSKEY {knots.key(name)}"):
        told = verdict(name, HOSTER, anchor)
        assert told.startswith(result) and words in told


def test_a_large_key_set_comes_over_tcp(verdict, knots, monkeypatch):
    calls, over_tcp = [], transport._over_tcp
    monkeypatch.setattr(transport, "_over_tcp", lambda *a: calls.append(a) or over_tcp(*a))
    assert verdict("large.test", HOSTER, knots.ds("large.test")) == "ok: "
    assert len(calls) == 2


def test_which_records_count(verdict, knots):
    right, wrong = knots.ds("signed.test"), knots.ds("quiet.test")
    assert "No DS record matches" in verdict("signed.test", HOSTER, wrong)
    assert verdict("signed.test", HOSTER, wrong, right) == "ok: "
    old = knots.ds("signed.test", "SHA1")
    assert verdict("signed.test", HOSTER, old) == "ok: "
    assert verdict("signed.test", HOSTER, old, wrong).startswith("broken")
    assert verdict("signed.test", HOSTER, f"DS 1 200 2 {'AB' * 32}").startswith("warning")
    assert verdict("signed.test", HOSTER, "DS 1 13 2 ABCD").startswith("broken")
    (zone_key,) = (key for key in knots.ask("signed.test", "DNSKEY") if key.flags == 256)
    assert "does not validly sign" in verdict("signed.test", HOSTER, f"DNSKEY {zone_key}")


def test_a_signed_domain_at_servers_without_its_key(verdict, knots):
    moved = verdict("signed.test", [RIVAL], knots.ds("signed.test"))
    assert moved.startswith("broken") and "has no keys" in moved
    added = verdict("signed.test", (*HOSTER, RIVAL), knots.ds("signed.test"))
    assert added.startswith("warning") and "has no keys" in added


def test_without_the_extension_the_parent_is_asked_for_the_ds(practice, log_in, run, knots):
    practice.alter("driftwood.test", nameservers={name: [] for name in HOSTER})
    results = []
    for name, skipped in (("With", ()), ("Without", ("urn:ietf:params:xml:ns:secDNS-1.1",))):
        account = log_in(practice, name=name, skipped_services=skipped, **knots.settings)
        run(read_all(account, Kind.DOMAIN, ["driftwood.test"]))
        shown = replace(Delegations(account).present("driftwood.test"), name="only-first.test")
        results.append(run(Checker(account).check(shown)).result)
    assert results == ["ok", "broken"]


def test_test_names_never_go_to_the_systems_resolver(verdict):
    assert "no such test names" in verdict("plain.test", HOSTER, dns_resolver="")


def test_what_a_zone_offers(new_checker, knots, run):
    def offer(*arguments, takes_ds=True):
        asker = new_checker()._asker
        return run(published_keys(asker, delegation(*arguments), takes_ds=takes_ds))

    first = offer("signed.test")
    assert (first.lines, first.is_vouched_for) == ((f"C{knots.ds('signed.test')}",), False)
    assert offer("signed.test", HOSTER, knots.ds("signed.test")).is_vouched_for
    assert not offer("signed.test", HOSTER, knots.ds("quiet.test")).is_vouched_for
    assert offer("signed.test", takes_ds=False).kind == "CDNSKEY"
    assert offer("quiet.test").lines == (f"DNSKEY {knots.key('quiet.test').to_text(chunksize=0)}",)
    for arguments, words in (
        (("plain.test",), "publishes no keys"),
        (("leaving.test",), "to be removed"),
        (("signed.test", (*HOSTER, RIVAL)), "disagree"),
        (("quiet.test", (*HOSTER, RIVAL)), "Not every name server"),
    ):
        with pytest.raises(InputError, match=words):
            offer(*arguments)
