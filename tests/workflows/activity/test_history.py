"""What history says of changes made here and elsewhere."""

import json
import re
import time
from dataclasses import replace

import pytest

from console.epp.domain import DomainParts, DomainUpdate, NameServer
from console.epp.namespaces import STANDARD_KINDS
from console.epp.transfer import Transfer
from console.epp.values import AuthInfo, Period
from console.extensions.dnssec.wire import ChangeSigning, Ds
from console.extensions.rgp.wire import Restore
from console.extensions.ttl.wire import SetTtls, Ttl
from console.safety.keeping import kept_code
from console.safety.payments import OutcomeUnknown
from console.safety.sending import NotApplied, send
from console.safety.settling import settle_all
from console.store.history import Wanted
from console.store.journal import Outcome
from console.wording.history import summary
from console.workflows import domains, hosts
from console.workflows.activity.job_changes import changes_by_name
from console.workflows.activity.put_back import plan_put_back
from console.workflows.jobs.planning import plan_job
from console.workflows.messages import acknowledge_all, look
from console.workflows.objects import codes, statuses
from console.workflows.plans.performing import perform
from console.workflows.plans.plan import plan_of
from console.workflows.profiles.connecting import connect
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.queries.objects import read, read_if_possible
from tests.support.orders import order, run_job

pytestmark = pytest.mark.both_stores
DOMAIN, HOST, CONTACT = STANDARD_KINDS
NAME, SPARE = "acme.test", "spare.example.org"
DS = Ds(1234, 13, 2, "AB" * 32)
ADD_SPARE = DomainUpdate(NAME, DomainParts((NameServer(SPARE),)))


def story(account, name=NAME, kind=DOMAIN):
    events = account.store.history.oldest_first(Wanted(kind=kind, name=name))
    return [("ours" if event.is_ours else "elsewhere", summary(event)) for event in events]


@pytest.fixture
def domain(account, run):
    return run(read(account, DOMAIN, NAME))


def add_spare(account, domain):
    held = domains.DomainState.of(domain)
    wanted = domains.DomainState(
        (*held.nameservers, NameServer(SPARE)), held.registrant, held.contacts
    )
    return domains.draft_edit(account, domain, wanted)


def test_a_first_reading_a_new_order_and_a_new_spelling_are_no_change(
    practice, account, run, domain
):
    servers = practice.record(NAME).nameservers
    practice.alter(NAME, nameservers={name.upper(): [] for name in reversed(servers)})
    run(order(account, "refresh", [NAME, "acme.example", "no-such.example"]))
    run(order(account, "refresh", [NAME, "acme.example", "no-such.example"]))
    assert account.store.history.newest(Wanted(), 9) == []


def test_a_refresh_reveals_a_change_made_elsewhere_once(practice, account, run, domain):
    practice.alter(NAME, registrant="hostmaster")
    for _ in range(2):
        run(order(account, "refresh", [NAME]))
    assert story(account) == [("elsewhere", f"Registrant: {domain.registrant} → hostmaster")]


def test_unlock_change_and_relock_are_one_change_and_so_is_an_unlock(account, run, domain):
    run(perform(account, statuses.plan_lock(domain)))
    run(read(account, HOST, SPARE))
    run(perform(account, add_spare(account, run(read(account, DOMAIN, NAME)))))
    assert "linked" in account.store.objects.row(HOST, SPARE).statuses
    run(perform(account, statuses.plan_unlock(run(read(account, DOMAIN, NAME)))))
    locked, changed, unlocked = story(account)
    assert changed == ("ours", f"Name servers: added {SPARE}")
    assert (
        "Update lock" in locked[1] and "removed Delete lock, Transfer lock, Update" in unlocked[1]
    )


def test_frames_with_no_reading_between_each_get_their_part(practice, account, run, domain):
    practice.alter(NAME, registrant="hostmaster")
    run(send(account, ADD_SPARE))
    run(send(account, DomainUpdate(NAME, extensions=(ChangeSigning((DS,)),))))
    run(send(account, DomainUpdate(NAME, extensions=(SetTtls("update", (Ttl("NS", 3600),)),))))
    run(send(account, DomainUpdate(NAME, remove=DomainParts((NameServer(SPARE),)))))
    run(order(account, "refresh", [NAME]))
    assert story(account) == [
        ("elsewhere", f"Registrant: {domain.registrant} → hostmaster"),
        ("ours", f"Name servers: added {SPARE}"),
        ("ours", f"DNSSEC: added {DS.line()}"),
        ("ours", "Time to live: added NS 3,600 s"),
        ("ours", f"Name servers: removed {SPARE}"),
    ]


def test_a_frame_for_a_domain_that_was_never_read(account, run):
    run(send(account, ADD_SPARE))
    run(read(account, DOMAIN, NAME))
    assert story(account) == [("ours", f"Name servers: added {SPARE}")]


def test_a_change_whose_verdict_comes_later_is_ours(practice, account, run, domain, short_grace):
    practice.spoil("<update>", "cut after")
    practice.refuse("<info>", 2400)
    with pytest.raises(OutcomeUnknown):
        run(perform(account, add_spare(account, domain)))
    run(order(account, "refresh", [NAME]))
    run(settle_all(account))
    practice.alter(NAME, nameservers={server.name: [] for server in domain.nameservers})
    run(read(account, DOMAIN, NAME))
    assert story(account) == [
        ("ours", f"Name servers: added {SPARE}"),
        ("elsewhere", f"Name servers: removed {SPARE}"),
    ]
    assert account.store.history.of(DOMAIN, NAME, 9)[-1].outcome is Outcome.APPLIED


def test_a_retry_and_not_the_lost_try_made_the_change(practice, account, run, domain, short_grace):
    practice.spoil("<update>", "cut before")
    with pytest.raises(NotApplied):
        run(perform(account, add_spare(account, domain)))
    run(perform(account, add_spare(account, domain)))
    assert [event.took_effect for event in account.store.history.of(DOMAIN, NAME, 9)] == [
        True,
        False,
    ]


def test_a_domains_life_reads_well_and_its_hosts_are_in_use(practice, account, run):
    assert "linked" not in run(read(account, HOST, SPARE)).status_codes
    wanted = domains.DomainState((NameServer(SPARE),), "hostmaster")
    registration = domains.Registration("new.test", Period(1), wanted, "a-Code-123")
    run(perform(account, domains.draft_registration(account, registration)))
    assert "linked" in account.store.objects.row(HOST, SPARE).statuses
    new = run(read(account, DOMAIN, "new.test"))
    run(perform(account, domains.plan_renewal(new, Period(1))))
    run(perform(account, codes.plan_new_code(account, new, "Another-code-456")))
    run(perform(account, statuses.plan_delete(new)))
    practice.control("move_clock", 90)
    run(read_if_possible(account, DOMAIN, "new.test"))
    sources, (made, renewed, code, deleted) = zip(*story(account, "new.test"), strict=True)
    assert set(sources) == {"ours"}
    assert made.startswith("Registered. Expires: ") and f"Name servers: {SPARE}" in made
    assert renewed.startswith("Renewed. Expires: ") and f"{new.expires.year} → " in renewed
    assert code == "Transfer code: replaced" and deleted.startswith("Deleted")


def test_transfers_in_and_out_are_ours(practice, account, run):
    code = AuthInfo(practice.record("orchard.test").code)
    run(perform(account, plan_of(account, Transfer(DOMAIN, "orchard.test", "request", code), "")))
    practice.control("answer_request", "orchard.test", True)
    practice.control("request_transfer", NAME)
    run(read(account, DOMAIN, NAME))
    run(perform(account, plan_of(account, Transfer(DOMAIN, NAME, "approve"), "")))
    run(acknowledge_all(account))
    ((source, came),) = story(account, "orchard.test")
    assert source == "ours" and came.startswith("Transferred to us") and "→ practice" in came
    ((source, went),) = story(account, NAME)
    assert source == "ours" and went.startswith("Transfer approved. Registrar: practice → ")


def test_our_renaming_of_a_host_is_ours_in_its_domains_too(account, run):
    run(read(account, DOMAIN, "acme.example"))
    host = run(read(account, HOST, "ns1.acme.example"))
    run(perform(account, hosts.plan_host_edit(host, "ns9.acme.example", host.addresses)))
    renamed = "ns1.acme.example → ns9.acme.example"
    assert story(account, "ns9.acme.example", HOST) == [("ours", f"Name: {renamed}")]
    assert story(account, "acme.example") == [("ours", f"Name servers: {renamed}")]
    assert account.store.history.newest(Wanted("elsewhere"), 9) == []


@pytest.mark.parametrize("toggles", [1, 2])
def test_messages_tell_why_and_even_what_was_undone_since(practice, account, run, domain, toggles):
    for _ in range(toggles):
        practice.control("toggle_hold", NAME)
    run(acknowledge_all(account))
    told = [("elsewhere", f"Status: {how} Registry hold") for how in ("added", "removed")]
    assert story(account) == told[:toggles]
    assert "Dispute under way" in account.store.history.of(DOMAIN, NAME, 9)[-1].note


def test_the_command_line_prints_a_jobs_change_after_the_journal_forgot_it(
    account, run, domain, cli
):
    account.store.database.who = "Desk 2"
    job = run(plan_job(account, "hold", {"reason": "Unpaid"}, [NAME]))
    run(run_job(account, job))
    account.store.journal.forget_older_than(-1)
    assert changes_by_name(account, job, [NAME, "acme.example"]) == {NAME: "Status: added On hold"}
    (line,) = map(
        json.loads, cli("history", "-p", "Trial", "--json", "ACME.test").stdout.splitlines()
    )
    held = sorted(domain.status_codes - {"ok"})
    assert line["changes"] == [
        {"field": "statuses", "before": held, "after": sorted([*held, "clientHold"])}
    ]
    assert [line[key] for key in ("object", "who", "source", "job")] == [
        NAME,
        "Desk 2",
        "console",
        job,
    ]
    assert time.strptime(line["when"][:19], "%Y-%m-%dT%H:%M:%S") and line["when"].endswith("Z")
    assert cli("history", "-p", "Trial").stdout.endswith("\tDesk 2\tStatus: added On hold\n")
    assert cli("history", "-p", "Trial", "not a name").returncode == 2


def test_a_change_whose_read_back_was_cut_is_ours_after_a_restart(
    practice, account, run, domain, open_workspace
):
    practice.refuse("<info>", 2400)
    run(perform(account, add_spare(account, domain)))
    assert story(account) == [("ours", "Changed")]
    run(account.disconnect())
    workspace = open_workspace()
    again = workspace.account(account.profile)
    run(connect(workspace, again, TypedSecrets(practice.password)))
    run(order(again, "refresh", [NAME]))
    assert story(again) == [("ours", f"Name servers: added {SPARE}")]


def test_a_change_under_review_is_ours_when_it_is_approved(practice, account, run, domain):
    practice.control("review_everything", True)
    run(perform(account, add_spare(account, domain)))
    (review,) = practice.control("reviews")
    practice.control("decide_review", review, True)
    run(order(account, "refresh", [NAME]))
    run(acknowledge_all(account))
    assert story(account) == [("ours", f"Name servers: added {SPARE}")]


def test_a_deletion_and_a_restore_are_ours(practice, account, run, domain):
    run(perform(account, statuses.plan_delete(domain)))
    run(perform(account, plan_of(account, Restore.of(NAME), "")))
    run(acknowledge_all(account))
    (first, deleted), (second, restored) = story(account)
    assert (first, second) == ("ours", "ours")
    assert deleted == "Deleted. Status: added Being deleted" and restored.startswith("Restored")


def test_a_domain_that_left_or_went_elsewhere(practice, account, run, domain):
    practice.alter(NAME, sponsor="other-registrar")
    run(read(account, DOMAIN, "night-market.example"))
    practice.refuse("<info>.*night-market", 2303)
    run(order(account, "refresh", [NAME, "night-market.example"]))
    assert story(account) == [("elsewhere", "Transferred. Registrar: practice → other-registrar")]
    assert story(account, "night-market.example") == [("elsewhere", "Deleted")]


def test_glue_inside_a_domain_is_a_change_too(start_practice, log_in, run):
    account = log_in(start_practice(host_attributes=True))
    domain = run(read(account, DOMAIN, "acme.example"))
    held = domains.DomainState.of(domain)
    first, *rest = held.nameservers
    wanted = replace(held, nameservers=(NameServer(first.name, ("192.0.2.77",)), *rest))
    run(perform(account, domains.draft_edit(account, domain, wanted)))
    ((source, told),) = story(account, "acme.example")
    assert source == "ours" and told.endswith(f" → {first.name} 192.0.2.77")
    back = run(plan_put_back(account, account.store.history.of(DOMAIN, "acme.example", 1)))
    run(perform(account, back.plan))
    assert set(run(read(account, DOMAIN, "acme.example")).nameservers) == set(domain.nameservers)


def test_the_showing_of_a_code_that_came_in_a_message_is_history(practice, account, run):
    practice.empty_queue()
    practice.queue(
        "Your code",
        '<infData xmlns="urn:ietf:params:xml:ns:domain-1.0"><name>acme.test</name>'
        "<roid>D1-X</roid><clID>practice</clID><authInfo><pw>Sent-code-1</pw></authInfo></infData>",
    )
    message = run(look(account))
    assert story(account) == []
    assert run(kept_code(account, message)) == "Sent-code-1"
    assert story(account) == [("ours", "Transfer code shown")]


@pytest.mark.parametrize(
    "expiry", ["9999-12-31T23:59:59-05:00", "0001-01-01T00:00:00+05:00", "soon"]
)
def test_an_odd_expiry_date_is_a_change_like_any_other(practice, account, run, domain, expiry):
    sent = re.search("exDate>([^<]+)", account.store.objects.last_frame(DOMAIN, NAME))[1]
    practice.rewrite = lambda reply: reply.replace(sent, expiry)
    run(read(account, DOMAIN, NAME))
    ((source, told),) = story(account)
    assert source == "elsewhere" and "Expires: " in told
