"""What holds across desks."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest

from console.epp.namespaces import Kind
from console.epp.values import Period
from console.errors import InputError, StoreError, StoreUnreachable
from console.safety.payments import OutcomeUnknown, PaymentBarred
from console.safety.sending import send
from console.store.assignments import Assignment
from console.store.journal import Outcome
from console.store.listing import Listing
from console.store.remarks import Remarks
from console.store.team import presence, tables
from console.store.team.postgres import Postgres
from console.workflows import domains, messages
from console.workflows.jobs.planning import plan_job
from console.workflows.jobs.running import Runner
from console.workflows.jobs.standing import claim
from console.workflows.profiles.connecting import AddressChanged, connect, tidy_up
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.queries.objects import read
from tests.team.steps import A_YEAR, NAME, account_of, online, renewable


@pytest.fixture
def both(desk_of, run):
    return [run(online(desk_of(name), NAME)) for name in ("Sales", "Support")]


@pytest.fixture
def renewal(both, run):
    return domains.plan_renewal(run(read(both[0], Kind.DOMAIN, NAME)), Period(1)).command


def cut_off(cluster, who):
    """The server ends the connection that holds this desk's locks."""
    whose = f"application_name = 'EPP Console of {who}'"
    assert cluster.sql(
        f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE {whose}"
    )


def test_the_tables_have_the_local_stores_columns(desk_of):
    workspace = desk_of("Sales")
    local = workspace.local.rows(
        "SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = "
        "'table' AND t.name NOT IN ('sqlite_sequence', 'search_blocks') ORDER BY t.name, cid"
    )
    shared = workspace.database.rows(
        "SELECT table_name, column_name FROM information_schema.columns WHERE table_schema = "
        "'public' AND table_name <> 'epp_console_format' ORDER BY table_name, ordinal_position"
    )
    assert list(map(tuple, local)) == list(map(tuple, shared))


def test_two_desks_pay_once(both, renewal, practice, run):
    async def at_once():
        return await asyncio.gather(*(send(desk, renewal) for desk in both), return_exceptions=True)

    assert [isinstance(result, PaymentBarred) for result in run(at_once())] == [False, True]
    assert len(practice.sent("<renew>")) == 1


def test_a_payment_is_checked_and_begun_under_one_lock(both, renewal, cluster, team):
    request = both[1].build(renewal)
    waiting = "SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"
    with ThreadPoolExecutor() as other:
        with both[0].store.journal.alone(NAME):
            both[0].recorder.begin(request)
            second = other.submit(both[1].recorder.begin, request)
            while not (second.done() or cluster.sql(waiting, team)):
                pass
        assert isinstance(second.exception(), PaymentBarred)


def test_two_desks_drain_the_queue_without_losing_or_doubling(both, practice, run):
    for number in range(10):
        practice.queue(f"Notice {number}")
    queued = practice.queued()

    async def at_once():
        return await asyncio.gather(*map(messages.acknowledge_all, both))

    assert sum(run(at_once())) == queued == len(practice.sent('op="ack"'))
    assert len(both[0].store.inbox.rows(Listing())) == queued


def test_a_desk_that_lost_its_lock_sends_nothing_more(both, practice, cluster, run, monkeypatch):
    (first, second), names = both, renewable(practice, 4)
    job_id = run(plan_job(first, "renew", A_YEAR, names))
    answered = first.recorder.answered

    def falls_asleep(request, answer):
        answered(request, answer)
        if request.intent.changes:
            with pytest.raises(InputError, match="running already"):
                claim(second, second.store.jobs.get(job_id))
            cut_off(cluster, "Sales")

    monkeypatch.setattr(first.recorder, "answered", falls_asleep)
    with pytest.raises(StoreUnreachable, match="cut off"):
        run(Runner(first, first.store.jobs.get(job_id), patience=5).run())
    assert len(practice.sent("<renew>")) == 1
    run(Runner(second, second.store.jobs.get(job_id), patience=5).run())
    assert len(practice.sent("<renew>")) == len(names) and not first.store.jobs.get(job_id).left


def test_nor_does_one_that_slept_between_the_journal_and_the_wire(
    both, renewal, practice, cluster, run, monkeypatch
):
    journal = both[0].store.journal
    begin = journal.begin
    monkeypatch.setattr(presence, "_LONGEST_NAP", -1)
    monkeypatch.setattr(journal, "begin", lambda *all: (begin(*all), cut_off(cluster, "Sales"))[0])
    with pytest.raises(StoreUnreachable):
        run(send(both[0], renewal))
    assert not practice.sent("<renew>")


def test_without_the_database_nothing_is_sent_or_acknowledged(
    both, renewal, practice, cluster, run
):
    frames = len(practice.sent("<"))
    cluster.stop()
    for work in (
        send(both[0], renewal),
        messages.acknowledge_all(both[0]),
        read(both[0], Kind.DOMAIN, NAME),
    ):
        with pytest.raises(StoreUnreachable):
            run(work)
    assert len(practice.sent("<")) == frames


def test_an_answer_that_came_while_the_database_was_away_is_settled(
    both, renewal, practice, cluster, run
):
    practice.rewrite = lambda reply: (cluster.stop(), reply)[1]
    with pytest.raises(OutcomeUnknown) as raised:
        run(send(both[0], renewal))
    practice.rewrite = lambda reply: reply
    cluster.start()
    run(tidy_up(both[1]))
    assert both[1].store.journal.get(raised.value.entry_id).outcome is Outcome.APPLIED


def test_a_desk_with_a_wrong_clock_pays_nothing(both, renewal, practice, run, monkeypatch):
    monkeypatch.setattr(time, "time", lambda real=time.time: real() - 60)
    with pytest.raises(StoreError, match="clock is 60 s off"):
        run(send(both[0], renewal))
    assert not practice.sent("<renew>")


def test_a_saved_password_does_not_follow_a_colleagues_change_of_address(desk_of, run, practice):
    first, second = desk_of("Sales"), desk_of("Support")
    first.profiles.save(replace(first.profiles.named("Trial"), host="localhost"))
    with pytest.raises(AddressChanged):
        run(online(second))
    assert not practice.sent("<login>")
    run(connect(second, account_of(second), TypedSecrets(practice.password, remember=True)))
    run(online(second))


def test_certificate_paths_stay_at_the_desk(desk_of):
    workspace = desk_of("Sales")
    assert (path := workspace.profiles.named("Trial").cert_file)
    assert path not in workspace.database.row("SELECT settings FROM profiles")[0]


def test_one_desk_migrates_and_an_older_one_touches_nothing(both, cluster, team, run, monkeypatch):
    def connect_newer(_):
        Postgres(cluster.address(team), lambda: None).connect().close()

    with monkeypatch.context() as patch, ThreadPoolExecutor(4) as desks:
        patch.setattr(tables, "STEPS", (*tables.STEPS, "CREATE TABLE later AS SELECT 1"))
        list(desks.map(connect_newer, range(4)))
    with pytest.raises(StoreError, match="Install the newer release"):
        both[0].store.objects.set_remarks(NAME, Remarks("By an old console"))
    with pytest.raises(StoreError, match="Install the newer release"):
        connect_newer(None)
    assert cluster.sql("SELECT max(note) FROM objects", team) == [("",)]


def test_many_may_be_the_first_to_join(cluster, team):
    def size(_):
        with closing(Postgres(cluster.address(team), lambda: None)) as database:
            return database.row("SELECT count(*) FROM identity")[0]

    with ThreadPoolExecutor(4) as desks:
        assert list(desks.map(size, range(4))) == [1] * 4


def test_of_two_who_take_a_message_the_second_is_told(both, run):
    message = run(messages.look(both[0]))
    both[0].store.inbox.assign(message, Assignment("Sales"))
    with pytest.raises(InputError, match="Sales has just taken it"):
        both[1].store.inbox.assign(message, Assignment("Support"))


def test_any_text_is_kept(both):
    note = "50% of a_b \\ :x ? $1 '\0 " + "".join(map(chr, range(0x4E00, 0x6E00)))
    both[0].store.objects.set_remarks(NAME, Remarks(note))
    for text, count in (("50% of a_b \\ :x ? $1", 1), ("5%b", 0), ("5_%", 0)):
        rows = both[1].store.lists.rows(Kind.DOMAIN, Listing(text), both[1].now())
        assert [row.remarks.note for row in rows] == [note] * count


@pytest.mark.parametrize(
    ("theirs", "mine", "merged"),
    [
        (
            Remarks("Old\nTheirs", ("a",)),
            Remarks("Old\nMine", ("a",)),
            Remarks("Old\nTheirs\nMine", ("a",)),
        ),
        (Remarks("Old", ("a", "b")), Remarks("New", ()), Remarks("New", ("b",))),
        (Remarks("Theirs"), Remarks("Old", ("a", "c")), Remarks("Theirs", ("c",))),
    ],
)
def test_two_edits_of_a_note_are_merged(theirs, mine, merged):
    assert theirs.with_edits(Remarks("Old", ("a",)), mine) == merged
