import csv

from console.epp.namespaces import Kind
from console.workflows.profiles.practice import practice_profile
from console.workflows.queries.objects import read_all
from tests.support.knot import HOSTER, RESOLVER


def results(done):
    return {row["name"]: row["result"] for row in csv.DictReader(done.stdout.splitlines())}


def test_it_checks_the_stored_readings_without_a_login(practice, log_in, run, cli, knots, tmp_path):
    account = log_in(practice, dns_checks=True)
    practice.alter("acme.test", nameservers={name: [] for name in HOSTER})
    practice.alter("driftwood.test", nameservers={name: [] for name in HOSTER})
    run(read_all(account, Kind.DOMAIN, ["acme.test", "driftwood.test", "kite-festival.test"]))
    run(account.disconnect())
    sent = len(practice.commands)
    check = ("dns-check", "-p", "Trial", "--resolver", RESOLVER, "--dns-port", knots.port)

    whole = cli(*check)
    assert whole.stdout.startswith("name,result,detail") and not whole.stderr
    assert (whole.returncode, results(whole)) == (
        1,
        {"acme.test": "ok", "driftwood.test": "broken", "kite-festival.test": "unknown"},
    )
    (names := tmp_path / "names.txt").write_text("ACME.test\n")
    some = cli(*check, "--from", names, "unread.test")
    assert (some.returncode, results(some)) == (0, {"unread.test": "unknown", "acme.test": "ok"})
    assert len(practice.commands) == sent

    # With no resolver for test names nothing is learnt, and the known fault stays known.
    assert results(cli("dns-check", "-p", "Trial"))["driftwood.test"] == "unknown"
    assert account.store.dns_checks.get("driftwood.test").result == "broken"


def test_refusals(cli, workspace, run):
    add = ("profile", "add", "--host", "localhost", "--client-id", "someone")
    cli(*add, "off", "--no-dns-checks")
    cli(*add, "on", "--resolver", RESOLVER, "--dns-port", 5300)
    assert workspace.profiles.named("on").dns_port == 5300
    run(practice_profile(workspace))
    for arguments, words in (
        (("off",), "switched off"),
        (("on", "--resolver", "localhost"), "IP address"),
        (("on", "--dns-port", 0), "runs from 1"),
        (("Practice", "--resolver", RESOLVER), "own DNS"),
    ):
        done = cli("dns-check", "-p", *arguments)
        assert done.returncode == 2 and words in done.stderr
