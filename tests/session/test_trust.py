"""CA files in their many shapes, and what is said of a certificate that is refused."""

import asyncio
import re
import ssl
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.serialization import pkcs12

from console.errors import InputError
from console.safety.session_settings import session_settings
from console.sandbox.certificates import issue
from console.session.dial import dial
from console.session.errors import UntrustedServer
from console.session.server_certificate import describe_certificate, fingerprint
from console.session.settings import TlsSettings
from console.session.tls import prepare_tls
from console.store.profiles import Profile
from tests.support.certificates import with_serial_zero

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

AUTHORITY = issue("Test CA", None)
CLIENT = issue("Client", AUTHORITY)
PEM = AUTHORITY.certificate_pem().decode()
OLD_ROOT = with_serial_zero(issue("Old root", None))


def der_of(issued):
    return issued.certificate.public_bytes(serialization.Encoding.DER)


@pytest.fixture
def file(tmp_path):
    def write(name, data):
        (tmp_path / name).write_bytes(data)
        return str(tmp_path / name)

    return write


def roots_of(ca_file):
    return prepare_tls(TlsSettings(ca_file), None).context.get_ca_certs(binary_form=True)


CA_FILES = {
    "DER": der_of(AUTHORITY),
    "PKCS#12": pkcs12.serialize_key_and_certificates(
        None, None, None, [AUTHORITY.certificate], serialization.NoEncryption()
    ),
    "UTF-16": PEM.replace("\n", "\r\n").encode("utf-16"),
    "comments": f"# Főtanúsítvány\n{PEM}".encode("utf-8-sig"),
    "from a mail": PEM.replace("\n", " \n\n  ").encode(),
    "with a key": AUTHORITY.key_pem() + PEM.encode(),
    "with an old root": (ssl.DER_cert_to_PEM_cert(OLD_ROOT) + PEM).encode(),
}


@pytest.mark.parametrize("shape", CA_FILES)
def test_a_ca_file_is_read_with_no_warning(file, shape):
    assert der_of(AUTHORITY) in roots_of(file("ca", CA_FILES[shape]))


def test_the_systems_bundle_is_read_whole():
    if not (bundle := ssl.get_default_verify_paths().cafile):
        pytest.skip("this system keeps its roots in no single file")
    if not Path(bundle).stat().st_size:
        pytest.skip("this system's bundle is empty")
    (plain := ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)).load_verify_locations(bundle)
    assert set(roots_of(bundle)) == set(plain.get_ca_certs(binary_form=True))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is empty"),
        (b"Dear customer", "not a certificate"),
        ((PEM + PEM[:100] + PEM[300:]).encode(), "damaged"),
        (AUTHORITY.key_pem(), "holds no certificate"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_ca_file_is_named(file, data, words):
    with pytest.raises(InputError, match=words):
        roots_of(file("ca", data))


def test_an_old_root_raises_no_warning_in_our_chain_or_from_a_server(file):
    chain = CLIENT.key_pem() + CLIENT.certificate_pem() + CA_FILES["with an old root"]
    prepared = prepare_tls(TlsSettings(cert_file=file("ours", chain)), None)
    assert prepared.certificate_expires == CLIENT.certificate.not_valid_after_utc
    assert describe_certificate(OLD_ROOT).subject == "CN=Old root"


def test_a_strangers_certificate_cannot_add_lines_and_need_not_parse():
    forged = describe_certificate(der_of(issue("a.test\nSHA-256 fingerprint: 00", None)))
    assert "\n" not in "".join(forged.facts())
    assert describe_certificate(b"junk").fingerprint == fingerprint(b"junk")


@pytest.mark.parametrize("version", [ssl.TLSVersion.TLSv1_2, ssl.TLSVersion.TLSv1_3])
@pytest.mark.parametrize("trust", [{}, {"ca_file": ""}, {"pinned_fingerprint": "ab" * 32}])
def test_a_refused_certificate_is_described(file, run, version, trust):
    names = x509.SubjectAlternativeName([x509.DNSName("epp.nic.test"), x509.DNSName("*.nic.test")])
    theirs = issue("The registry", AUTHORITY, names)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(file("server", theirs.key_pem() + theirs.certificate_pem()))
    context.load_verify_locations(cadata=PEM)
    context.maximum_version, context.verify_mode = version, ssl.CERT_REQUIRED
    files = {
        "ca_file": file("ca", PEM.encode()),
        "cert_file": file("ours", CLIENT.key_pem() + CLIENT.certificate_pem()),
    }

    async def meet():
        loop = asyncio.get_running_loop()
        server = await loop.create_server(asyncio.Protocol, "127.0.0.1", 0, ssl=context)
        port = server.sockets[0].getsockname()[1]
        settings = session_settings(Profile("P", "127.0.0.1", "someone", port, **files | trust))
        tls = prepare_tls(settings.tls, None)
        try:
            await dial(settings, tls.context, asyncio.Protocol(), lambda *_: None)
        finally:
            server.close()

    with pytest.raises(UntrustedServer) as refusal:
        run(meet())
    for words in ("epp.nic.test, *.nic.test", "CN=Test CA", fingerprint(der_of(theirs)), "--pin"):
        assert words in str(refusal.value)


def test_the_command_lines_advice_leads_to_a_login(cli, practice):
    def check(name, *trust):
        files = practice.certificates
        cli(
            *("profile", "add", name, "--host", "localhost", "--port", practice.port, *trust),
            *("--client-id", "practice", "--cert", files.client, "--key", files.client_key),
        )
        return cli("check", "-p", name, "--password-stdin", "a.test", stdin=practice.password)

    refused = check("first")
    assert refused.returncode == 3 and "Host names: localhost, 127.0.0.1" in refused.stderr
    assert not practice.sent("<login>")
    (shown,) = re.findall(r"fingerprint: (\S+)", refused.stderr)
    assert check("second", "--pin", shown).returncode == 0
