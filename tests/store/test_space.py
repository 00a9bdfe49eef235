"""What refreshes leave on disk, and giving it back."""

import json
from dataclasses import replace
from functools import partial

import pytest

from console.epp.masking import MASK, mask
from console.epp.namespaces import Kind
from console.epp.shapes import Shapes
from console.store import embedded
from console.store.jobs import RowState
from console.store.listing import Listing
from console.store.remarks import Remarks
from console.workflows.jobs.planning import plan_job
from console.workflows.jobs.running import Runner
from tests.support.camera import Camera

pytestmark = pytest.mark.both_stores
NAME = "acme.example"


@pytest.fixture
def refresh(practice, account, run):
    def again(names=None):
        names = names or practice.control("names", "domain")
        job_id = run(plan_job(account, "refresh", {}, names))
        run(Runner(account, account.store.jobs.get(job_id), patience=5).run())
        return {row.name: row for row in account.store.jobs.rows(job_id)}

    return again


def test_the_journal_gives_every_frame_as_it_was(practice, account, refresh, cli):
    replies = []
    practice.rewrite = lambda reply: replies.append(reply) or reply
    for _ in range(3):
        names = refresh()
    lines = map(
        json.loads, cli("journal", "-p", account.profile.name, "--json").stdout.splitlines()
    )
    infos = [line for line in lines if "<domain:info" in line["request"]]
    assert len(infos) == 3 * len(names)
    assert [line["request"] for line in infos] == practice.sent("<domain:info")
    wire = [mask(reply.strip()).text for reply in replies if "<domain:infData" in reply]
    assert [line["response"] for line in infos] == wire


@pytest.mark.local_store
def test_an_unchanged_domain_takes_little_space(practice, account, refresh):
    database, names = account.store.database, list(refresh())
    before, rounds = database.size(), 1000 // len(names)
    refresh(names * rounds)
    assert (database.size() - before) / (rounds * len(names)) < 300
    assert database.row("SELECT count(*) FROM bodies")[0] == len(names)


def test_the_smallest_change_is_seen_among_unchanged_domains(practice, account, refresh):
    refresh()
    practice.alter(NAME, expires=practice.record(NAME).expires + 86_400)
    assert [name for name, row in refresh().items() if row.state is RowState.CHANGED] == [NAME]
    assert account.store.history.of(Kind.DOMAIN, NAME, 1)[0].changes[0].field == "expires"


@pytest.mark.parametrize("place", ["</msg>", "</domain:pw>"])
def test_a_secret_in_an_otherwise_unchanged_reply_is_masked(practice, account, refresh, place):
    refresh()
    practice.rewrite = lambda reply: reply.replace(place, f" {practice.password}{place}")
    refresh()
    assert all(
        practice.password not in entry.reply for entry in account.store.journal.oldest_first()
    )


def test_first_readings_of_one_shape_are_stored_as_if_each_were_parsed(
    practice, account, refresh, monkeypatch
):
    names, by_shape, read = [f"many-{number}.example" for number in range(300)], [], Shapes.read
    model = practice.record(NAME)
    for number, name in enumerate(names):
        practice.call(
            partial(practice.server.state.put, replace(model, name=name, expires=2e9 + number))
        )
    monkeypatch.setattr(Shapes, "read", lambda *told: by_shape.append(read(*told)) or by_shape[-1])
    refresh(names)
    assert sum(map(bool, by_shape)) > 250
    for number, name in enumerate(names):
        stored = account.store.objects.get(Kind.DOMAIN, name)
        assert (stored.info.name, stored.expires.timestamp()) == (name, 2e9 + number)
        assert stored.info.transfer_code == MASK
    assert len(account.store.objects.domains_using(Kind.CONTACT, stored.info.registrant)) >= 300


def test_an_unchanged_reply_to_another_command_is_not_believed(practice, account, refresh):
    names = list(refresh())
    last = f">{names[-1]}<"
    practice.rewrite = lambda reply: reply.replace("<clTRID>", "<clTRID>" + "X" * (last in reply))
    assert refresh()[names[-1]].state is not RowState.DONE


@pytest.mark.local_store
def test_the_log_stays_short_though_sqlite_never_empties_it_by_itself(account, monkeypatch):
    monkeypatch.setattr(embedded, "_LONGEST_LOG", 100_000)
    database = account.store.database
    for number in range(100):
        account.store.objects.add_domains({f"name-{number}.test": Remarks("long " * 2000)})
    assert database.row("PRAGMA wal_autocheckpoint")[0] == 0
    assert database.path.with_name("console.sqlite3-wal").stat().st_size < 500_000
    assert database.row("PRAGMA integrity_check")[0] == "ok"


def test_old_queries_are_dropped_from_the_window_and_nothing_else(user, practice):
    store = user.account.store
    user.open(NAME)
    user.menu("Manage", "Put on hold")
    user.click("Put on hold")
    for _ in range(5):
        user.menu("Registry", "Refresh all domains")
        user.until(lambda: not user.account.background.jobs)

    def kept():
        changes = store.journal.rows(Listing(view="changes"))
        return changes, store.inbox.rows(Listing()), store.history.of(Kind.DOMAIN, NAME, 9)

    before, size = kept(), store.database.size()
    camera = Camera(user, "light")
    user.menu("File", "Storage")
    user.click("Drop old queries")
    user.sees("Dropped 0 queries")
    user.fill({"Keep queries for": 0})
    user.click("Drop old queries")
    assert all(before) and kept() == before and store.jobs.all() == []
    assert len(store.journal.rows(Listing())) == len(before[0])
    if not store.database.is_shared:
        assert store.database.path.stat().st_size <= store.database.size() < size
    camera("storage", "Close")
