"""A store that release 1248a77 wrote opens whole.

format_1/ holds that store as SQL, the keys that the release put in the keyring, and what its own
commands printed. Users have such stores, so those files never change.
"""

import csv
import io
import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar

from console.store.secrets import SERVICE
from console.ui.desk.upgrading import Upgrading
from tests.support.user import User

FILES = Path(__file__).parent / "format_1"
STORE = "console.sqlite3"
NEXT_DAY = datetime(2026, 12, 19, tzinfo=UTC)
OTHER = "Büro 2"  # has every setting off its default


def written(name):
    return (FILES / name).read_text("utf-8")


def query(path, statement, *values):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement, values).fetchall()


def tables(path):
    """Each table's rows, by column name."""
    with closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        names = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return {
            name: list(map(dict, database.execute(f"SELECT * FROM {name}"))) for (name,) in names
        }


def as_far_as(old, new):
    """`new` without the fields that were added since `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: as_far_as(old[key], new[key]) for key in old if key in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return list(map(as_far_as, old, new))
    return new


def json_lines(text):
    return list(map(json.loads, text.splitlines()))


def csv_rows(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.fixture
def store(home):
    home.mkdir()
    with closing(sqlite3.connect(home / STORE)) as database:
        database.execute("PRAGMA journal_mode = WAL")
        database.executescript(written("store.sql"))
    return home / STORE


@pytest.fixture
def keys(vault):
    """By what they are for. Each has a secret made from that."""
    found = {}
    for service, key in map(str.split, written("keyring-keys.txt").splitlines()):
        found[what := key.partition("/")[2]] = key
        if what != "password":
            vault.set_password(service, key, f"secret of {what}")
    return found


@pytest.fixture
def registry_as_left(store, practice):
    """The first renewal of the job has landed, and a domain stands without its update lock."""
    practice.control("move_clock", (NEXT_DAY - datetime.now(UTC)) / timedelta(days=1))
    for name, expires in (("night-market", "2028-11-05"), ("corner-bakery", "2027-04-06")):
        moment = datetime.fromisoformat(f"{expires}T19:23:09Z")
        practice.alter(f"{name}.example", expires=moment.timestamp())
    practice.alter("acme-outlet.example", statuses={"clientTransferProhibited": ""})
    here = practice.profile()
    for key in ("port", "ca_file", "cert_file", "key_file"):
        change = "UPDATE profiles SET settings = json_set(settings, ?, ?) WHERE name = 'Trial'"
        query(store, change, f"$.{key}", getattr(here, key))
    return practice


@pytest.fixture
def open_window(qtbot, store):
    users = []
    yield lambda: users.append(User(qtbot, store.parent)) or users[-1]
    for user in users:
        user.quit()


@pytest.mark.parametrize(
    ("name", "read", "command"),
    [
        ("profile-trial.json", json.loads, ("profile", "export", "Trial")),
        ("profile-other.json", json.loads, ("profile", "export", OTHER)),
        ("export.csv", csv_rows, ("export", "-p", "Trial")),
        ("export-other.csv", csv_rows, ("export", "-p", OTHER)),
        ("inbox.jsonl", json_lines, ("inbox", "-p", "Trial", "--json")),
        ("journal.jsonl", json_lines, ("journal", "-p", "Trial", "--json")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_commands_print_all_that_they_printed_then(store, cli, name, read, command):
    done, then = cli(*command), read(written(name))
    assert (done.returncode, done.stderr) == (0, "")
    assert then and as_far_as(then, read(done.stdout)) == then


def test_settings_that_are_never_exported_are_kept(store, workspace):
    profile = workspace.profiles.named(OTHER)
    ((name, frame),) = profile.extension_settings["xml_templates"]
    assert profile.auto_acknowledge and name == "Our hello" and "<hello/>" in frame


def test_the_profile_file_of_that_release_imports(cli, tmp_path, practice):
    (file := tmp_path / "shared.json").write_text(written("profile-trial.json"), "utf-8")
    files = practice.certificates
    flags = ("--ca", files.ca, "--cert", files.client, "--key", files.client_key)
    assert cli("profile", "import", file, *flags).returncode == 0
    then = json.loads(written("profile-trial.json"))
    assert as_far_as(then, json.loads(cli("profile", "export", "Trial").stdout)) == then


def test_rows_are_kept_and_a_migration_leaves_a_backup(store, cli):
    before = tables(store)
    assert cli("profile", "list").returncode == 0
    after = tables(store)
    for name in ("jobs", "job_rows", "job_counts", "transfers", "relocks", "preferences", "uses"):
        # Journal entries now name their job, which is what a row's mark was for.
        kept = [{k: v for k, v in row.items() if k != "journal_mark"} for row in before[name]]
        assert kept and as_far_as(kept, after[name]) == kept, name
    assert query(store, "PRAGMA foreign_key_check") == []
    was_migrated = query(store, "PRAGMA user_version") != [(1,)]
    backups = [
        path for path in store.parent.glob("*format-1*") if path.name[-4:] not in ("-wal", "-shm")
    ]
    assert [tables(path) for path in backups] == [before] * was_migrated
    assert [query(path, "PRAGMA user_version") for path in backups] == [[(1,)]] * was_migrated


def test_the_window_shows_it_all(open_window, keys):
    user = open_window()
    user.click("Work offline")  # no password, so it stays offline
    assert user.field("Panes").currentItem().text().endswith("Domains")
    assert user.window.palette().window().color().lightness() < 128  # the dark theme
    assert sorted(user.names()) == sorted(row["unicode"] for row in csv_rows(written("export.csv")))
    user.select("bücher.example")
    user.sees("=Bücher & Söhne", "ns1.practice-dns.example")
    for pane, count, names in (
        ("Hosts", 6, {"ns1.acme.example", "b.dns.example.net"}),
        ("Contacts", 3, {"buecher-laden", "acme-it"}),
        ("Transfers", 2, {"tidal-energy.example", "lighthouse.example"}),
        ("Messages", 2, {"Fees change on 1 March", "acme.test: Your code"}),
    ):
        user.go(pane)
        assert len(user.rows()) == count and all(name in str(user.rows()) for name in names)
    user.select("Your code")
    user.menu("Manage", "Show its code")
    assert user.value("Transfer code") == "secret of message/1"
    user.click("Close")
    user.go("Jobs")
    jobs, role = user.field("Jobs").model(), Qt.ItemDataRole.AccessibleTextRole
    shown = [
        " ".join(str(jobs.index(row, place).data(role)) for place in range(jobs.columnCount()))
        for row in range(jobs.rowCount())
    ]
    states = ("Interrupted", "Paused", "Done")
    assert all(state in row for state, row in zip(states, shown, strict=True)), shown


def test_the_saved_password_logs_in_and_the_owed_lock_goes_back(
    registry_as_left, open_window, keys, vault, store
):
    vault.set_password(SERVICE, keys["password"], registry_as_left.password)
    open_window().sees("Connected")
    assert "clientUpdateProhibited" in registry_as_left.record("acme-outlet.example").statuses
    assert query(store, "SELECT * FROM relocks") == []


def test_the_interrupted_job_ends_and_pays_nothing_twice(registry_as_left, cli, store):
    listed = cli("resume", "-p", "Trial")
    assert "domain:renew\tnight-market.example\tunknown" in listed.stdout
    assert "Job 3 (renew) has 2 rows left" in listed.stderr
    cli("resume", "-p", "Trial", "--yes", "--password-stdin", stdin=registry_as_left.password)
    (renewal,) = registry_as_left.sent("<renew>")
    assert "corner-bakery.example" in renewal and ">12.00<" in renewal
    assert query(store, "SELECT state FROM jobs ORDER BY id") == [("done",), ("paused",), ("done",)]


def test_every_keyring_key_is_still_known_as_the_profiles(store, open_window, keys, vault):
    assert keys.keys() == {"password", "message/1", "job/1/0", "sent-code/48"}
    user = open_window()
    user.click("Work offline")
    vault.set_password(SERVICE, keys["password"], "the password")
    user.menu("File", "Remove profile")
    user.click("Remove")
    user.click("Work offline")  # the other profile has no password either
    assert vault.entries == {}


def test_the_search_and_a_saved_view_work_on_it(open_window, keys):
    user = open_window()
    user.click("Work offline")
    for text in ("bucherladen", "SOHNE"):
        user.fill({"Filter": text})
        assert user.names() == ["bücher.example"], text
    user.fill({"Filter": "ns1.practice-dns"})
    assert "bücher.example" in user.names()
    user.pick_from(user.button("Views").menu(), "Shops")
    shops = [row["unicode"] for row in csv_rows(written("export.csv")) if "shop" in row["tags"]]
    assert shops and sorted(user.names()) == sorted(shops)


def test_its_changes_are_history(store, cli):
    lines = json_lines(cli("history", "-p", "Trial", "--json").stdout)
    told = {line["object"]: [change["field"] for change in line["changes"]] for line in lines}
    assert (told["acme.test"], told["driftwood.test"]) == (["expires"], ["statuses"])
    assert "acme-outlet.example" not in told  # only its lock was lifted, for a change in doubt


KILLED_AT = """
import os, pathlib, sys
from console.store.embedded import Embedded
Embedded(pathlib.Path(sys.argv[1]), lambda done: done >= float(sys.argv[2]) and os._exit(9))
"""


@pytest.mark.parametrize("done", [0, 0.3, 0.6, 0.9])
def test_a_kill_in_mid_migration_loses_nothing(store, cli, done):
    before = tables(store)
    killed = subprocess.run([sys.executable, "-c", KILLED_AT, store, str(done)], check=False)
    assert killed.returncode == 9 and tables(store) == before
    then = json_lines(written("journal.jsonl"))
    assert as_far_as(then, json_lines(cli("journal", "-p", "Trial", "--json").stdout)) == then


def test_the_migration_shows_its_progress(store, open_window, monkeypatch):
    shown = []

    def note(window, event):
        shown.append(window.findChild(QProgressBar).value())

    monkeypatch.setattr(Upgrading, "showEvent", note)
    monkeypatch.setattr(Upgrading, "hideEvent", note)
    open_window().click("Work offline")
    assert len(shown) == 2 and shown[0] < 20 and shown[1] == 100
