"""Bringing a desk's data into a team, and taking the team's home."""

import json
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest

from console.epp.namespaces import Kind
from console.errors import InputError, StoreError
from console.safety.keeping import kept_code
from console.store.jobs import JobState
from console.store.listing import Listing
from console.store.remarks import Remarks
from console.store.secrets import SERVICE
from console.store.team.address import connection_options, read_url
from console.store.transfers import TransferRow
from console.workflows import messages
from console.workflows.jobs.planning import plan_job
from console.workflows.profiles.practice import practice_profile
from console.workflows.team.joining import join, leave
from tests.team.steps import A_YEAR, NAME, account_of, online, run_job

ROOT = Path(__file__).parents[2]
PASSWORD = "s3cret/@ word"
TABLES = "objects readings uses messages journal history charges jobs job_rows transfers profiles"


def counts(database):
    return {name: database.row(f"SELECT count(*) FROM {name}")[0] for name in TABLES.split()}


def silently(done):
    pass


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        return list(connection.iterdump())


@pytest.fixture
def released_store(home):
    home.mkdir()
    with closing(sqlite3.connect(home / "console.sqlite3")) as database:
        database.executescript((ROOT / "tests/store/format_1/store.sql").read_text("utf-8"))


def told(cli):
    """All that commands print of a profile, but for the numbers that a store gives."""
    commands = (("export",), ("inbox", "--json"), ("journal", "--json"), ("history",), ("spend",))
    outputs = [cli(*command, "-p", "Trial").stdout for command in commands]
    assert all(outputs)
    return [re.sub(r'^{"id": \d+', "", output, flags=re.MULTILINE) for output in outputs]


def test_every_command_says_the_same_after_joining_and_after_leaving(
    released_store, home, cli, url
):
    before = told(cli)
    local = dump(home / "console.sqlite3")
    assert cli("team", "status").stdout.startswith("store\tlocal")
    joined = cli("team", "join", url)
    assert joined.returncode == 0 and "Copied 100%" in joined.stderr
    assert f"store\tteam\nplace\t{url}\n" in cli("team", "status").stdout
    assert told(cli) == before
    (home / "list.txt").write_text("only-in-the-team.test")
    cli("import", "-p", "Trial", home / "list.txt")
    assert dump(home / "console.sqlite3") == local
    before = told(cli)
    assert cli("team", "leave").returncode == 0
    assert told(cli) == before and "only-in-the-team.test" in before[0]


KILLED_AT = """
import asyncio, os, pathlib, sys
from console.workflows.team.joining import join
from console.workflows.workspace import Workspace
home, url, at = sys.argv[1:]
workspace = Workspace(pathlib.Path(home))
asyncio.run(join(workspace, url, "", lambda done: done >= float(at) and os._exit(9)))
"""


def test_joining_again_after_kills_and_after_leaving_doubles_nothing(
    released_store, home, url, workspace, open_workspace, run
):
    expected = counts(workspace.database)
    run(workspace.close())
    for at in ("0.1", "0.9"):
        killed = subprocess.run([sys.executable, "-c", KILLED_AT, home, url, at], check=False)
        assert killed.returncode == 9
    desk = open_workspace()
    run(join(desk, url, "", silently))
    assert counts(desk.database) == expected
    (home / "team.json").unlink()  # as if it was killed just before that was written
    desk.open_store()
    for _ in range(2):
        run(join(desk, url, "", silently))
        assert counts(desk.database) == expected
        run(leave(desk, silently))
        assert counts(desk.database) == expected


def test_two_desks_with_one_account_become_one_with_all_of_both(desk_of, practice, url, run):
    desks = [desk_of(name, joined=False) for name in ("Sales", "Support")]
    for desk, own in zip(desks, ("acme.test", "driftwood.test"), strict=True):
        account, who = run(online(desk, NAME, own)), desk.database.who
        run(messages.look(account))
        run(run_job(account, "renew", [own]))
        account.store.objects.set_remarks(NAME, Remarks(f"By {who}", (who,), (("Customer", who),)))
        run(practice_profile(desk))
    entries = sum(counts(desk.database)["journal"] for desk in desks)
    for desk in desks:
        run(join(desk, url, "", silently))
    first, second = map(account_of, desks)
    assert first.profile.id == second.profile.id and counts(desks[0].database)["profiles"] == 1
    assert [profile.practice for profile in desks[1].profiles.all()] == [True, False]
    assert counts(desks[0].database)["journal"] == entries + 2  # each logged out
    assert len(first.store.inbox.rows(Listing())) == 1
    assert first.store.objects.row(Kind.DOMAIN, NAME).remarks == Remarks(
        "By Sales\nBy Support\nCustomer: Support", ("Sales", "Support"), (("Customer", "Sales"),)
    )
    (event,) = first.store.history.of(Kind.DOMAIN, "driftwood.test", 9)
    entry = first.store.journal.get(event.entry)
    assert (event.who, entry.intent.target, entry.job) == ("Support", event.name, event.job)
    assert [row.name for row in first.store.jobs.rows(event.job)] == [event.name]
    assert sum(tally.count for tally in first.store.charges.tallies()) == 2
    run(online(desks[1], NAME))  # with its saved password, and its own certificate


def test_copies_of_one_store_that_went_their_own_ways_lose_nothing(desk_of, url, run, tmp_path):
    run(run_job(run(online(first := desk_of("Sales", joined=False))), "renew", [NAME]))
    (tmp_path / "Support").mkdir()
    first.local.rows("VACUUM INTO ?", str(tmp_path / "Support/console.sqlite3"))
    desks, names = (first, desk_of("Support", joined=False)), [NAME, "acme.test", "driftwood.test"]
    for desk, name in zip(desks, names[1:], strict=True):
        run(run_job(run(online(desk)), "renew", [name]))
    for desk in desks:
        run(join(desk, url, "", silently))
    for desk in (*desks, *desks):
        store = account_of(desk).store
        assert sorted(e.intent.target for e in store.journal.rows(Listing(view="changes"))) == names
        assert len(store.jobs.all()) == 3
        run(leave(desk, silently) if desk.team else join(desk, url, "", silently))
    assert len(account_of(first).store.journal.rows(Listing(view="changes"))) == 3


def test_a_later_request_for_a_transfer_is_not_hidden_by_an_earlier(desk_of, url, run):
    for name, year, is_open in (
        ("Sales", 2025, False),
        ("Support", 2026, True),
        ("Late", 2024, False),
    ):
        asked = datetime(year, 1, 1, tzinfo=UTC)
        row = TransferRow(Kind.DOMAIN, NAME, "", is_open, False, name, asked, None, None)
        account_of(desk := desk_of(name, joined=False)).store.transfers.save(row)
        run(join(desk, url, "", silently))
    assert account_of(desk).store.transfers.get(Kind.DOMAIN, NAME).other_registrar == "Support"


def test_a_message_keeps_its_code_and_unfinished_jobs_stay_with_the_team(
    released_store, workspace, desk_of, vault, url, run
):
    run(messages.look(run(online(desk_of("First")))))  # so that ids are shifted
    vault.set_password(SERVICE, account_of(workspace).profile.secret_key("message/1"), "the code")
    for move in (join(workspace, url, "", silently), leave(workspace, silently)):
        run(move)
        accounts = map(workspace.account, workspace.profiles.all())
        coded = [(a, m) for a in accounts for m in a.store.inbox.rows(Listing()) if m.has_code]
        assert [run(kept_code(*pair)) for pair in coded] == ["the code"]
    states = {job.state for job in account_of(workspace).store.jobs.all()}
    assert states == {JobState.DONE, JobState.CANCELLED}


@pytest.fixture
def as_in_the_manual(cluster):
    lines = re.search(r"```sql\n(.*?)```", (ROOT / "docs/team.md").read_text("utf-8"), re.DOTALL)[1]
    database = "postgres"
    for line in lines.replace("…", PASSWORD).splitlines():
        if line.startswith("\\connect"):
            database = line.split()[1]
        elif line:
            cluster.sql(line, database)
    yield database
    cluster.drop(database)
    cluster.sql("DROP ROLE desk1, desk2, auditor, epp_desk, epp_reader")


def test_the_manuals_roles(as_in_the_manual, cluster, desk_of, run, vault, practice):
    first, second, auditor = (desk_of(name, joined=False) for name in ("desk1", "desk2", "auditor"))
    account_of(auditor).store.objects.add_domains({NAME: Remarks("Only here")})
    with pytest.raises(StoreError, match="must be created"):
        run(join(auditor, cluster.url(as_in_the_manual, "auditor"), PASSWORD, silently))
    for desk in (first, second, auditor):
        run(join(desk, cluster.url(as_in_the_manual, desk.database.who), PASSWORD, silently))
    run(run_job(run(online(second, NAME)), "renew", [NAME]))
    reader = account_of(auditor)
    assert (
        reader.profile.read_only and reader.store.history.of(Kind.DOMAIN, NAME, 1)[0].who == "desk2"
    )
    frames = len(practice.sent("<"))
    for attempt in (online(auditor), plan_job(reader, "refresh", A_YEAR, [NAME])):
        with pytest.raises(StoreError, match="may only read"):
            run(attempt)
    assert len(practice.sent("<")) == frames
    run(leave(auditor, silently))
    home = account_of(auditor)
    assert home.store.objects.row(Kind.DOMAIN, NAME).remarks.note == "Only here"
    assert home.profile.ca_file and not home.profile.read_only
    assert home.store.history.of(Kind.DOMAIN, NAME, 1)[0].who == "desk2"
    assert vault.get_password(SERVICE, first.team.password_key) == PASSWORD
    files = (path for path in first.home.rglob("*") if path.is_file() and "runs" not in path.parts)
    assert b"s3cret" not in subprocess.check_output(["cat", *files])


def test_the_password_is_in_no_message_and_no_file(
    as_in_the_manual, cluster, cli, home, monkeypatch
):
    place = f"127.0.0.1:{cluster.port}/{as_in_the_manual}"
    for password, status, cause in (
        ("s3cret-wrong", 3, "password authentication failed"),
        ("s3cret/@ word", 2, "write @ as %40"),
        ("x@s3cret", 2, "write @ as %40"),
        ("s3cret%", 2, "not a PostgreSQL URL"),
        ("s3cret%2F%40%20word", 0, "There is no keyring"),
    ):
        done = cli("team", "join", f"postgresql://desk1:{password}@{place}")
        assert (done.returncode, cause in done.stderr) == (status, True), done.stderr
        assert "s3cret" not in done.stdout + done.stderr
    assert not any(b"s3cret" in path.read_bytes() for path in home.rglob("*") if path.is_file())
    assert cli("profile", "list").returncode == 3
    monkeypatch.setenv("PGPASSWORD", PASSWORD)
    assert "access\tread-write" in cli("team", "status").stdout


@pytest.mark.parametrize(
    ("url", "mode"),
    [
        ("postgresql://db.example/epp", "verify-full"),
        ("postgresql://localhost,db.example/epp", "verify-full"),
        ("postgresql://localhost/epp?hostaddr=192.0.2.1", "verify-full"),
        ("postgresql:///epp?service=ours", "verify-full"),
        ("postgresql://db.example/epp?sslmode=require", "require"),
        ("postgresql://[::1]/epp", None),
        ("postgresql:///epp?host=/run/postgresql", None),
    ],
)
def test_a_connection_that_leaves_the_machine_verifies_tls(url, mode):
    assert connection_options(read_url(url)[0]).get("sslmode") == mode


def test_a_desk_with_another_console_open_does_not_join(workspace, open_workspace, url, run):
    open_workspace()
    with pytest.raises(InputError, match="Another window or command"):
        run(join(workspace, url, "", silently))


def test_a_lost_database_is_never_replaced_silently(cli, home, url, cluster):
    cli("profile", "add", "Local", "--host", "127.0.0.1", "--client-id", "someone")
    cli("team", "join", url)
    cluster.stop()
    for command in (("profile", "list"), ("team", "status"), ("team", "leave")):
        done = cli(*command)
        assert (
            done.returncode == 3
            and "cannot be reached" in done.stderr
            and "Local" not in done.stdout
        )
    assert "password" not in json.loads((home / "team.json").read_text())["address"]
    assert cli("team", "leave", "--without-copy").returncode == 0
    assert cli("profile", "list").stdout.startswith("Local")


def test_a_desk_alone_never_loads_psycopg(home):
    script = "import sys; from console.__main__ import main; main(['team', 'status']); "
    script += "import console.ui.shell.application; print('psycopg' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith("False\n")
