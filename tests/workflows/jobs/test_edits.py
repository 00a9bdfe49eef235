import pytest

from console.epp.namespaces import Kind
from console.epp.objects import Delete
from console.errors import InputError
from console.safety.sending import send
from console.store.jobs import RowState
from console.workflows.jobs.planning import plan_job, remove_job
from console.workflows.jobs.revising import move_rows
from tests.support.orders import A_YEAR, rows_of, run_job

ONE, TWO, SPARE = "ns1.acme.example", "ns2.acme.example", "spare.example.org"


@pytest.fixture
def do(run):
    def do(account, kind, names, **settings):
        rows = run(run_job(account, run(plan_job(account, kind, settings, names))))
        return [row.state for row in rows.values()]

    return do


def servers(practice, name="acme.test"):
    return sorted(practice.record(name).nameservers)


@pytest.mark.parametrize("attributes", [False, True])
def test_servers_are_added_replaced_and_removed(start_practice, log_in, do, attributes):
    practice = start_practice(host_attributes=attributes)
    account, names = log_in(practice), ["acme.test"]
    assert do(account, "add-nameservers", names, nameservers=f"{SPARE} {ONE}") == ["done"]
    assert servers(practice) == [ONE, TWO, SPARE]
    # It has the new one already, and the other domain never had the old one.
    both = [*names, "driftwood.test"]
    assert do(account, "replace-nameserver", both, old=TWO, nameservers=SPARE) == [
        "done",
        "skipped",
    ]
    assert servers(practice) == [ONE, SPARE] and SPARE not in servers(practice, both[1])
    assert do(account, "remove-nameservers", names, nameservers=f"{ONE} {SPARE}") == ["skipped"]
    assert do(account, "remove-nameservers", names, nameservers=ONE) == ["done"]
    assert servers(practice) == [SPARE]


def test_glue_stays_with_the_domain_above_it_where_hosts_are_attributes(start_practice, log_in, do):
    practice = start_practice(host_attributes=True)
    account, names = log_in(practice), ["acme.test", "driftwood.test"]
    assert do(account, "add-nameservers", names, nameservers="ns.acme.test 192.0.2.9") == [
        "done",
        "done",
    ]
    assert len(practice.sent("<update>.*192.0.2.9")) == 1
    assert do(account, "add-nameservers", names[:1], nameservers="ns.acme.test") == ["skipped"]


def test_contacts_are_added_and_removed_beside_the_others(account, practice, do):
    before, contacts = practice.record("acme.test").contacts, {"tech": "old-billing"}
    do(account, "add-contacts", ["acme.test"], contacts=contacts)
    assert len(practice.record("acme.test").contacts) == len(before) + 1
    do(account, "remove-contacts", ["acme.test"], contacts=contacts)
    assert practice.record("acme.test").contacts == before


def test_a_domain_that_lost_its_other_server_since_the_plan_keeps_the_last(account, run, do):
    job = run(plan_job(account, "remove-nameservers", {"nameservers": ONE}, ["acme.test"]))
    do(account, "remove-nameservers", ["acme.test"], nameservers=TWO)
    row = run(run_job(account, job))["acme.test"]
    assert (row.state, row.detail) == ("skipped", "It would be left with no name server")


@pytest.mark.parametrize("is_of_first_release", [False, True])
def test_only_announced_hosts_are_created(account, practice, run, is_of_first_release):
    job = run(plan_job(account, "nameservers", {"nameservers": SPARE}, ["acme.test"]))
    if is_of_first_release:
        account.store.jobs.set_settings(job, {"nameservers": SPARE})
    run(send(account, Delete(Kind.HOST, SPARE)))
    run(run_job(account, job))
    assert servers(practice) == ([SPARE] if is_of_first_release else [ONE, TWO])


def test_a_new_host_is_created_once_though_the_first_row_is_skipped(practice, log_in, do):
    account = log_in(practice, pipeline=4)
    names = ["disputed-brand.example", "acme.test", "driftwood.test", "night-market.example"]
    states = do(account, "add-nameservers", names, nameservers="new.example.com")
    assert states == ["skipped", "done", "done", "done"] and len(practice.sent("<create>")) == 1


@pytest.mark.parametrize("attributes", [False, True])
@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("sn1.acme.example", ONE),
        ("ns2.acme.exampel.", TWO),
        ("ns3.acme.example", None),
        ("ns1.elsewhere.example", None),
    ],
)
def test_near_matches(start_practice, log_in, run, do, attributes, typed, meant):
    account = log_in(start_practice(host_attributes=attributes))
    do(account, "refresh", ["acme.test"])
    job = run(plan_job(account, "add-nameservers", {"nameservers": typed}, ["driftwood.test"]))
    settings = account.store.jobs.get(job).settings
    assert list(settings["near_matches"].values()) == ([meant] if meant else [])
    assert settings["new_hosts"] == ([] if attributes else [typed.rstrip(".")])


def test_no_row_is_put_into_a_job_that_was_started(account, run):
    job = run(plan_job(account, "renew", A_YEAR, ["acme.test", "driftwood.test"]))
    move_rows(account, job, [0], RowState.WAITING, RowState.LEFT_OUT)
    run(run_job(account, job))
    with pytest.raises(InputError, match="no longer a plan"):
        move_rows(account, job, [0], RowState.LEFT_OUT, RowState.WAITING)


def test_a_list_that_breaks_off_leaves_no_job(account, run):
    def names():
        yield "acme.test"
        raise InputError("broken")

    with pytest.raises(InputError):
        run(plan_job(account, "lock", {}, names()))
    assert account.store.jobs.all() == []


def test_a_removed_plan_takes_its_tokens_out_of_the_keyring(account, run, vault):
    tokens = {"vip-a.test": "practice-token", "xn--mwe-sna.test": ""}
    job = run(plan_job(account, "register", A_YEAR, tokens, tokens))
    assert "names no language" in rows_of(account, job)["xn--mwe-sna.test"].detail
    assert "practice-token" in vault.entries.values()
    run(remove_job(account, job))
    assert "practice-token" not in vault.entries.values()
