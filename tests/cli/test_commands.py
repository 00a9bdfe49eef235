import json
import os
import subprocess
import sys

import pytest

from console.epp.masking import MASK
from console.workflows.xml.templates import templates


def frame_file(tmp_path, label, name="acme.example", encoding="utf-8"):
    path = tmp_path / f"{label.replace(':', '-')}.xml"
    path.write_text(templates()[label].replace("name.example", name), encoding)
    return path


def test_a_profile_is_added_used_listed_and_removed(cli, practice):
    files = practice.certificates
    added = cli(
        *("profile", "add", "ote", "--host", "localhost", "--port", practice.port),
        *(
            "--client-id",
            "practice",
            "--ca",
            files.ca,
            "--cert",
            files.client,
            "--key",
            files.client_key,
        ),
        *("--environment", "test", "--rate", 0, "--check-batch", 2, "--timeout", 9),
    )
    assert added.returncode == 0
    names = ("acme.example", "Bücher.test", "nic.test")
    checked = cli("-p", "ote", "--password-stdin", "check", *names, stdin=practice.password)
    assert checked.stdout.splitlines() == [
        "name,available,reason",
        "acme.example,false,In use",
        "xn--bcher-kva.test,true,",
        "nic.test,false,Reserved",
    ]
    assert (checked.returncode, len(practice.sent("<check>")), len(practice.sent("<logout"))) == (
        0,
        3,
        1,
    )
    assert "no saved password" in cli("check", "-p", "ote", "a.test").stderr
    assert cli("profile", "list").stdout == f"ote\tlocalhost\t{practice.port}\tpractice\ttest\n"
    assert cli("profile", "remove", "ote").returncode == 0
    assert cli("profile", "list").stdout == ""


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("check a.test", "Name a profile"),
        ("check -p nope a.test", "no profile called"),
        ("check -p nope --from missing.txt", "missing.txt cannot be read"),
        ("profile add x --host https://a.test --client-id abc", "no scheme"),
        ("profile add x --host a.test --client-id abc --rate nan", "The rate runs"),
        ("profile add x --host a.test --client-id abc --cert missing.pem", "cannot be read"),
        ("sandbox --port 70000", "port runs"),
    ],
)
def test_a_wrong_call_is_named(cli, arguments, words):
    done = cli(*arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr


def test_a_bad_name_does_not_stop_the_others(scripted, tmp_path):
    (tmp_path / "names.txt").write_text(
        "one.test\r\n\r\nbad_name.test\r\nONE.test\r\ntwo.test\r\n", "utf-16"
    )
    done = scripted("check", "--from", tmp_path / "names.txt")
    assert done.stdout.splitlines()[1:] == ["one.test,true,", "two.test,true,"]
    assert done.returncode == 2 and "names.txt:3" in done.stderr


def test_a_registrys_reason_never_becomes_a_formula(scripted, practice):
    practice.rewrite = lambda reply: reply.replace("In use", "=1+1")
    assert scripted("check", "acme.test").stdout.splitlines()[1] == "acme.test,false,'=1+1"


def test_send_prints_each_reply_masked(scripted, practice, tmp_path):
    files = (
        frame_file(tmp_path, "domain:info", encoding="utf-16"),
        frame_file(tmp_path, "domain:delete"),
    )
    done = scripted("send", *files)
    assert done.returncode == 1 and "Other objects depend on it" in done.stderr
    assert done.stdout.count("<clTRID>your-own-id</clTRID>") == 2
    assert MASK in done.stdout and practice.record("acme.example").code not in done.stdout


def test_nothing_is_sent_if_one_file_is_unreadable(scripted, practice, tmp_path):
    (tmp_path / "ansi.xml").write_bytes("<epp>Köln</epp>".encode("cp1252"))
    done = scripted(
        "send", frame_file(tmp_path, "domain:delete", "acme.test"), tmp_path / "ansi.xml"
    )
    assert (done.returncode, practice.commands) == (2, [])
    assert "Line 1 is not valid UTF-8" in done.stderr


def test_the_exit_status_tells_a_refused_login_from_a_dead_link(scripted, practice):
    practice.refuse("<login>", 2200)
    assert scripted("check", "a.test").returncode == 1
    practice.is_down = True
    assert scripted("check", "a.test").returncode == 3


def test_decode_goes_on_after_a_file_that_it_cannot_read(cli, scripted, tmp_path):
    reply = tmp_path / "reply.xml"
    reply.write_text(scripted("send", frame_file(tmp_path, "domain:info")).stdout, "utf-8")
    done = cli("decode", "--json", tmp_path / "missing.xml", reply)
    missing, decoded = map(json.loads, done.stdout.splitlines())
    assert (done.returncode, set(missing)) == (2, {"file", "error"})
    (domain,) = decoded["data"]
    assert (decoded["code"], domain["type"], domain["sponsor"]) == (1000, "domain.info", "practice")
    assert domain["nameservers"][0] == {"name": "ns1.acme.example", "addresses": []}
    assert domain["expires"].endswith("Z")
    assert "name: acme.example" in cli("decode", reply).stdout


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("setting", [{}, {"QT_QPA_PLATFORM": "no-such-platform"}])
def test_without_a_display_there_is_a_message_and_no_abort(setting):
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {key: value for key, value in os.environ.items() if key not in screens} | setting
    done = subprocess.run(
        [sys.executable, "-m", "console"], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 2 and "the window cannot open" in done.stderr


def test_a_profile_is_exported_and_imported(cli, practice, workspace, tmp_path):
    workspace.profiles.save(practice.profile())
    shared = tmp_path / "trial.json"
    assert cli("profile", "export", "Trial", shared).returncode == 0
    assert cli("profile", "export", "Trial").stdout == shared.read_text()
    lacking = cli("profile", "import", shared, "--name", "Copy")
    assert lacking.returncode == 2 and "(--key)" in lacking.stderr
    files = practice.certificates
    flags = ("--ca", files.ca, "--cert", files.client, "--key", files.client_key)
    assert "exists already" in cli("profile", "import", shared, *flags).stderr
    assert cli("profile", "import", shared, "--name", "Copy", *flags).returncode == 0
    checked = cli("check", "-p", "Copy", "--password-stdin", "free.test", stdin=practice.password)
    assert "free.test,true" in checked.stdout


def test_an_imported_pin_is_pointed_out_and_gives_way_to_a_ca(cli, practice, workspace, tmp_path):
    files = {"ca_file": "", "cert_file": "", "key_file": ""}
    workspace.profiles.save(practice.profile(**files, pinned_fingerprint="ab" * 32))
    cli("profile", "export", "Trial", shared := tmp_path / "trial.json")
    assert "pinned certificate" in cli("profile", "import", shared, "--name", "Pinned").stderr
    cli("profile", "import", shared, "--name", "Signed", "--ca", practice.certificates.ca)
    assert not workspace.profiles.named("Signed").pinned_fingerprint
