"""What `profile add` is told reaches the registry."""

import json
import ssl

import pytest

from console.cli.arguments import parse_arguments
from console.cli.commands import profile as command
from console.session.server_certificate import fingerprint

CONTACTS, FEES = "urn:ietf:params:xml:ns:contact-1.0", "urn:ietf:params:xml:ns:epp:fee-1.0"
ADD = ("profile", "add", "ote", "--host", "localhost", "--client-id", "practice")


def test_a_pin_services_and_our_id(cli, practice):
    files = practice.certificates
    pem = files.server.read_text().partition("-----END PRIVATE KEY-----\n")[2]
    as_openssl_prints = f"sha256 Fingerprint={fingerprint(ssl.PEM_cert_to_DER_cert(pem))}\n"
    added = cli(
        *(*ADD, "--port", practice.port, "--cert", files.client, "--key", files.client_key),
        *("--pin", as_openssl_prints, "--sponsor-id", "R-17", "--extra-service", "urn:wanted"),
        *("--skip-service", CONTACTS, "--skip-service", FEES),
    )
    assert added.returncode == 0
    checked = cli("-p", "ote", "--password-stdin", "check", "a.test", stdin=practice.password)
    assert checked.returncode == 0
    (login,) = practice.sent("<login>")
    assert "<extURI>urn:wanted<" in login and CONTACTS not in login and FEES not in login
    assert json.loads(cli("profile", "export", "ote").stdout)["profile"]["sponsor_id"] == "R-17"


def test_a_presets_services_stay_beside_those_given(home, workspace, run):
    (home / "registries").mkdir()
    (home / "registries" / "odd.toml").write_text(
        f'name = "Odd"\nprofile.skipped_services = "{FEES}"'
    )
    run(command.run(parse_arguments([*ADD, "--preset", "odd", "--skip-service", CONTACTS])))
    assert workspace.profiles.named("ote").skipped_services == (FEES, CONTACTS)


@pytest.mark.parametrize(
    ("flag", "value", "words"),
    [
        ("--pin", "SHA1 Fingerprint=" + ":".join(["AB"] * 20), "SHA-256"),
        ("--extra-service", "urn:a urn:b", "not a service's URI"),
        ("--rate", "2,5", "is not a number such as 2.5"),
        ("--port", "700.0", "is not a whole number"),
        ("--skip-service", "", "not a service's URI"),
    ],
)
def test_a_wrong_value_adds_nothing(cli, workspace, flag, value, words):
    refused = cli(*ADD, flag, value)
    assert refused.returncode == 2 and words in refused.stderr and not workspace.profiles.all()
