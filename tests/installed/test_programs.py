"""The wheel and the bundle, as users get them."""

import json
import subprocess
import zipfile
from pathlib import Path

import pytest

from console import __version__
from tests.support.screen import PATIENCE, until
from tests.support.secret_service import run_with_secret

pytestmark = pytest.mark.installed
ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("source", ["wheel", "git_url", "bundle"])
def test_it_registers_a_name_in_a_real_window(request, source, screen, command):
    program = request.getfixturevalue(source)
    assert command(program, "--version").stdout == f"epp-console {__version__}\n"
    window = screen.start(program, "--sandbox")
    screen.register("smoke.example")
    screen.quit(window)
    journal = command(program, "journal", "-p", "Practice", "--json").stdout.splitlines()
    creates = [entry for entry in map(json.loads, journal) if entry["command"] == "domain:create"]
    assert [(entry["object"], entry["code"]) for entry in creates] == [("smoke.example", 1000)]
    signed = command(program, "dns-check", "-p", "Practice", "alpine-cycles.example")
    assert (signed.stdout.splitlines()[1:], signed.stderr) == (["alpine-cycles.example,ok,"], "")


def test_the_wheel_and_the_bundle_hold_every_resource(wheel_file, bundle):
    files = (path for name in ("resources", "schemas") for path in (ROOT / name).rglob("*.*"))
    wanted = {f"console/bundled/{path.relative_to(ROOT)}" for path in files}
    assert wanted and wanted <= set(zipfile.ZipFile(wheel_file).namelist())
    assert all((bundle.parent / "_internal" / name).is_file() for name in wanted)


def test_a_second_start_raises_the_first_window(bundle, screen):
    first = screen.start(bundle)
    screen.wait_for("EPP Console")
    window = screen.do("getactivewindow")
    screen.do("windowminimize", "--sync", window)
    until(lambda: not screen.title())
    assert screen.start(bundle, "--sandbox").wait(PATIENCE) == 0
    screen.wait_for("Practice (test)")
    assert screen.do("getactivewindow") == window
    screen.quit(first)


def test_the_bundle_finds_the_desktops_keyring(bundle, practice, workspace, tmp_path):
    workspace.profiles.save(profile := practice.profile())
    check, key = [bundle, "check", "-p", "Trial", "free.test"], profile.secret_key("password")
    assert "free.test,true," in run_with_secret(tmp_path / "desk", key, practice.password, check)


def test_the_bundle_goes_by_the_systems_trust_roots(bundle, command, practice, workspace):
    workspace.profiles.save(practice.profile(ca_file=""))
    check = (bundle, "check", "-p", "Trial", "--password-stdin", "free.test")
    assert "not trusted" in command(*check, stdin=practice.password).stderr
    roots = str(practice.certificates.ca)
    assert "true" in command(*check, stdin=practice.password, SSL_CERT_FILE=roots).stdout


def test_the_bundle_has_what_is_imported_late(bundle, command, workspace, practice, tmp_path):
    workspace.profiles.save(practice.profile())
    (tmp_path / "list.csv").write_bytes(
        "name;note\nacme.test;Главный сайт компании".encode("cp1251")
    )
    assert command(bundle, "import", "-p", "Trial", "list.csv", "--encoding=cp1251").returncode == 0
    assert command(bundle, "export", "-p", "Trial", "list.xlsx").returncode == 0
    assert command(bundle, "import", "-p", "Trial", "list.xlsx").returncode == 0
    assert "Главный сайт" in command(bundle, "export", "-p", "Trial").stdout


@pytest.mark.parametrize("source", ["wheel", "bundle"])
def test_it_joins_a_team_and_speaks_https(
    request, source, command, cluster, start_practice, workspace, run
):
    program, practice = request.getfixturevalue(source), start_practice(https=True)
    workspace.profiles.save(practice.profile())
    run(workspace.close())
    joined = command(program, "team", "join", cluster.url(name := cluster.empty_database()))
    assert joined.returncode == 0, joined.stderr
    check = ("check", "-p", "Trial", "--password-stdin", "free.test")
    assert "free.test,true," in command(program, *check, stdin=practice.password).stdout
    assert cluster.sql("SELECT count(*) FROM journal WHERE verb = 'check'", name) == [(1,)]


def test_the_bundle_has_the_qt_that_it_needs_and_no_more(bundle):
    assert not [
        path for name in ("Qml", "Network") for path in bundle.parent.rglob(f"*{name}*.so*")
    ]
    plugins = [path for path in bundle.parent.rglob("plugins/*/*.so") if "gtk" not in path.name]
    report = subprocess.run(["ldd", *plugins], capture_output=True, text=True, check=True).stdout
    assert "libqwayland" in report and "not found" not in report


def test_the_bundle_carries_its_licences(bundle):
    notices = (bundle.parent / "THIRD-PARTY-NOTICES.txt").read_text("utf-8")
    for words in ("LESSER GENERAL PUBLIC", "PYTHON SOFTWARE FOUNDATION", "\nlxml ", "\nlibssl"):
        assert words in notices
