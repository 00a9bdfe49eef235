import sqlite3
import time
from contextlib import closing
from datetime import timedelta

import pytest

from console.epp.domain import DomainCreate, NameServer
from console.epp.intent import Intent
from console.epp.values import AuthInfo
from console.errors import StoreError
from console.safety.payments import OutcomeUnknown
from console.safety.sending import send
from console.store import recovery
from console.store.embedded import Embedded
from console.store.formats import steps
from console.store.journal import Outcome
from console.store.profiles import Profile, Profiles
from console.workflows import messages
from console.workflows.profiles.connecting import connect
from console.workflows.profiles.typed_secrets import TypedSecrets

PROFILE = Profile("Kept", "a.test", "someone")


@pytest.fixture
def path(tmp_path):
    database = Embedded(tmp_path / "store.sqlite3")
    Profiles(database).save(PROFILE)
    database.close()
    return database.path


def profiles_in(path):
    with closing(Embedded(path)) as database:
        return Profiles(database).all()


def test_a_migration_is_preceded_by_a_backup(path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(steps, "STEPS", (*steps.STEPS, ["CREATE TABLE later (x);\n"]))
        assert profiles_in(path) == [PROFILE]
    (backup,) = path.parent.glob("*.format-*.sqlite3")
    assert profiles_in(backup) == [PROFILE] and backup.stat().st_mode & 0o077 == 0


def test_a_failed_migration_changes_nothing(path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(steps, "STEPS", (*steps.STEPS, ["DELETE FROM profiles;\nNONSENSE;\n"]))
        with pytest.raises(StoreError):
            Embedded(path)
    assert profiles_in(path) == [PROFILE]


def test_a_newer_store_is_refused_untouched(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA user_version = 999")
    before = path.read_bytes()
    with pytest.raises(StoreError, match="newer EPP Console"):
        Embedded(path)
    assert path.read_bytes() == before


@pytest.mark.parametrize("start", [0, 4096])
def test_a_damaged_store_is_set_aside(path, start):
    good = path.read_bytes()
    path.write_bytes(damaged := good[:start] + b"\xa5" * 8192 + good[start + 8192 :])
    with closing(Embedded(path)) as database:
        assert database.set_aside.read_bytes() == damaged and Profiles(database).all() == []


def test_damage_deep_in_a_large_store_is_found_on_use_and_set_aside_at_the_next_start(
    path, monkeypatch
):
    monkeypatch.setattr(recovery, "_ALWAYS_CHECKED_BYTES", 0)
    good = path.read_bytes()
    path.write_bytes(good[:4096] + b"\xa5" * 4096 + good[8192:])
    with pytest.raises(StoreError, match="is damaged"):
        profiles_in(path)
    assert profiles_in(path) == [] and list(path.parent.glob("*.damaged-*.sqlite3"))


def fill_the_disk(workspace):
    database = workspace.database
    database.rows(f"PRAGMA max_page_count = {database.row('PRAGMA page_count')[0]}")


def test_with_a_full_disk_nothing_is_sent(practice, account, workspace, run):
    fill_the_disk(workspace)
    long = DomainCreate("new.test", AuthInfo("a-code"), nameservers=(NameServer("n" * 250),) * 40)
    with pytest.raises(StoreError, match="full"):
        run(send(account, long))
    assert not practice.sent("<create>")


def test_with_a_full_disk_nothing_is_acknowledged(practice, account, workspace, run):
    practice.empty_queue()
    practice.queue("A long story. " * 2000)
    fill_the_disk(workspace)
    with pytest.raises(StoreError, match="full"):
        run(messages.acknowledge_all(account))
    assert practice.queued() == 1


def test_an_answer_that_cannot_be_recorded_is_settled_later(practice, account, workspace, run):
    workspace.database.write("CREATE TABLE room AS SELECT zeroblob(8000)")
    workspace.database.write("DROP TABLE room")
    fill_the_disk(workspace)
    practice.rewrite = lambda reply: reply.replace("<resData>", "<resData>" + " " * 99_999)
    with pytest.raises(OutcomeUnknown, match="full") as raised:
        run(send(account, DomainCreate("new.test", AuthInfo("a-code"))))
    workspace.database.rows("PRAGMA max_page_count = 999999")
    run(connect(workspace, account, TypedSecrets()))
    assert account.store.journal.get(raised.value.entry_id).outcome is Outcome.APPLIED


def test_retention_spares_what_is_still_open(practice, save_profile, workspace, run, monkeypatch):
    account = workspace.account(save_profile(practice, journal_days=30))
    long_ago = time.time() - 31 * 86_400
    with monkeypatch.context() as patch:
        patch.setattr(time, "time", lambda: long_ago)
        ids = [
            account.store.journal.begin("", None, Intent("odd"), None, "", timedelta())
            for _ in range(2)
        ]
    account.store.journal.finish(ids[0], Outcome.APPLIED, "", "")
    run(connect(workspace, account, TypedSecrets()))
    assert [bool(account.store.journal.get(entry_id)) for entry_id in ids] == [False, True]


@pytest.mark.both_stores
@pytest.mark.parametrize("count", [1, 16, 255, 256, 531])
def test_any_number_of_rows_is_written_whole_and_in_order(account, count):
    database, profile = account.store.database, account.profile.id
    insert = "INSERT INTO field_headings (profile_id, heading) VALUES (?, ?)"
    database.write_many(insert, ((profile, f"old {number}") for number in range(count)))
    rows = database.rows("SELECT id, heading FROM field_headings ORDER BY id")
    update = "UPDATE field_headings SET heading = ? WHERE id = ?"
    database.write_many(update, [(row[1].replace("old", "new"), row[0]) for row in rows])
    assert account.store.objects.field_headings() == [f"new {number}" for number in range(count)]
