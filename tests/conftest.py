import asyncio
import logging
import os
import socket
import subprocess
import sys
from pathlib import Path

from console.registries.catalogue import read_afresh
from tests.support.knot import running_knots
from tests.support.loopback_only import sitecustomize as guard

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["PYTHON_KEYRING_BACKEND"] = "keyring.backends.fail.Keyring"  # never the developer's own

import keyring
import pytest
from hypothesis import settings
from keyring.backends import fail

from console.epp.namespaces import Kind
from console.safety import settling
from console.safety.transfer_states import query_transfer
from console.store.secrets import SERVICE
from console.store.team.membership import Membership
from console.workflows.profiles.connecting import connect
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.queries.objects import read_all
from console.workflows.workspace import Workspace
from tests.support.keyrings import MemoryKeyring
from tests.support.postgres import Cluster
from tests.support.registry import Practice
from tests.support.user import User

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
ROOT = Path(__file__).parent.parent


@pytest.fixture(autouse=True)
def no_faults_logged(caplog):
    """The console survives its own bugs by logging them; a test must not."""
    yield
    faults = [record for record in caplog.get_records("call") if record.levelno >= logging.ERROR]
    assert not faults, "\n".join(map(logging.Formatter().format, faults))


@pytest.fixture(autouse=True)
def stays_on_loopback(monkeypatch):
    """The guard stops the packet. This fails the test, and guards the processes that it starts."""
    monkeypatch.setenv("PYTHONPATH", str(Path(guard.__file__).parent), prepend=os.pathsep)
    yield
    stopped, guard.stopped[:] = guard.stopped[:], []
    assert not stopped


@pytest.fixture(scope="session")
def knots():
    with running_knots() as running:
        yield running


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch, store_kind, request):
    monkeypatch.setenv("EPP_CONSOLE_HOME", str(home := tmp_path / "home"))
    read_afresh(home)
    if store_kind == "local":
        yield home
        return
    cluster = request.getfixturevalue("cluster")
    home.mkdir()
    Membership(cluster.address(name := cluster.database_with_tables())).save(home)
    yield home
    cluster.drop(name)


@pytest.fixture(scope="session")
def cluster():
    yield (running := Cluster("fsync=off"))
    running.remove()


def pytest_generate_tests(metafunc):
    marked = metafunc.definition.get_closest_marker
    if marked("both_stores") and not marked("local_store"):
        metafunc.parametrize("store_kind", ["local", "team"])


@pytest.fixture
def store_kind(request):
    """With EPP_TEST_STORE=team, every test that can runs on PostgreSQL."""
    is_local = request.node.get_closest_marker("local_store")
    return "local" if is_local else os.environ.get("EPP_TEST_STORE", "local")


@pytest.fixture(autouse=True)
def vault():
    keyring.set_keyring(backend := MemoryKeyring())
    yield backend
    backend.answering.set()


@pytest.fixture
def no_keyring(vault):
    keyring.set_keyring(fail.Keyring())


@pytest.fixture
def start_practice(tmp_path):
    started = []

    def start(**options):
        started.append(Practice(tmp_path / f"registry-{len(started)}", **options))
        return started[-1]

    yield start
    for account in started:
        account.stop()
        account.assert_frames_valid()


@pytest.fixture
def practice(start_practice):
    return start_practice()


@pytest.fixture
def run():
    """Runs a coroutine, on one loop for the whole test."""
    with asyncio.Runner() as runner:
        yield runner.run


@pytest.fixture
def open_workspace(home, run):
    opened = []

    def open_one():
        opened.append(Workspace(home))
        return opened[-1]

    yield open_one
    for workspace in opened:
        run(workspace.close())
        workspace.local.close()


@pytest.fixture
def workspace(open_workspace):
    return open_workspace()


@pytest.fixture
def save_profile(workspace, vault):
    def save(practice, **settings):
        profile = practice.profile(**settings)
        workspace.profiles.save(profile)
        password = practice.password_of(profile.client_id)
        vault.set_password(SERVICE, profile.secret_key("password"), password)
        return profile

    return save


@pytest.fixture
def log_in(workspace, save_profile, run):
    def log_in_to(practice, **settings):
        account = workspace.account(save_profile(practice, **settings))
        run(
            connect(
                workspace, account, TypedSecrets(practice.password_of(account.profile.client_id))
            )
        )
        return account

    return log_in_to


@pytest.fixture
def account(practice, log_in):
    return log_in(practice)


@pytest.fixture
def cli():
    """The real command, in a process of its own."""

    def call(*arguments, stdin="", wait=True):
        command = [sys.executable, "-m", "console", *map(str, arguments)]
        if not wait:
            pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
            process = subprocess.Popen(command, cwd=ROOT, encoding="utf-8", **pipes)
            process.stdin.write(stdin)
            process.stdin.flush()
            return process
        done = subprocess.run(
            command, cwd=ROOT, input=stdin, capture_output=True, encoding="utf-8", timeout=120
        )
        assert "Traceback" not in done.stderr
        return done

    return call


@pytest.fixture
def closed_port():
    """Ours for the whole test, and not listening."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


@pytest.fixture
def start_window(qtbot, home):
    users = []

    def start(**options):
        users.append(User(qtbot, home, **options))
        return users[-1]

    yield start
    left_open = [user.text() for user in users if user.window and user.dialog]
    for user in users:
        user.quit()
    assert not left_open, "a dialog was left open"


@pytest.fixture
def sit_down(log_in, run, start_window):
    """At a window that is connected to `practice`, and knows its portfolio."""

    def sit(practice, **settings):
        account = log_in(practice, **settings)
        for kind in filter(account.features.has, reversed(Kind)):
            run(read_all(account, kind, practice.control("names", kind.value)))
        if not practice.server.options.registry:
            run(query_transfer(account, Kind.DOMAIN, "tidal-energy.example"))
        run(account.disconnect())
        user = start_window()
        if account.profile.poll_interval:
            user.until(lambda: user.account.recorder.in_flight == {} and practice.sent("poll"))
        user.settle()
        return user

    return sit


@pytest.fixture
def user(practice, sit_down):
    return sit_down(practice)


@pytest.fixture
def short_grace(monkeypatch):
    monkeypatch.setattr(settling, "_LONGEST_GRACE", 0.01)
