"""Servers that misbehave, and certificates that will not do."""

import asyncio
import contextlib
import ssl
import tempfile
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.x509.oid import ExtendedKeyUsageOID

from console.epp.framing import LengthFramer
from console.errors import InputError, LinkError
from console.sandbox.certificates import issue
from console.session.errors import UntrustedServer
from console.session.identity import load_identity
from console.session.settings import TlsSettings
from console.session.tls import fingerprint, prepare_tls
from console.store.profiles import Profile
from console.workflows.profiles.connecting import connect
from console.workflows.profiles.typed_secrets import TypedSecrets
from tests.support.certificates import as_pkcs12, encrypted_key

AUTHORITY = issue("Test CA", None)
LOCALHOST = x509.SubjectAlternativeName([x509.DNSName("localhost")])
SERVER, CLIENT = issue("Server", AUTHORITY, LOCALHOST), issue("Client", AUTHORITY)
wrap = LengthFramer().wrap
GREETING = wrap(
    b'<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><greeting><svID>Odd</svID><svcMenu>'
    b"<objURI>urn:ietf:params:xml:ns:domain-1.0</objURI></svcMenu></greeting></epp>"
)


@pytest.fixture
def file(tmp_path):
    def write(name, data):
        (tmp_path / name).write_bytes(data)
        return str(tmp_path / name)

    return write


@pytest.fixture
def meet(workspace, run, file):
    """Connect to a server on loopback that says `speech`. Returns the error, and what it heard."""

    async def meeting(speech, certificate, tls, settings):
        heard = bytearray()

        async def serve(reader, writer):
            with contextlib.suppress(OSError):
                if callable(speech):
                    await speech(writer)
                else:
                    writer.write(speech)
                while data := await reader.read(9999):
                    heard.extend(data)
            writer.close()

        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(
            file("server.pem", certificate.key_pem() + certificate.certificate_pem())
        )
        server = await asyncio.start_server(serve, "127.0.0.1", 0, ssl=context if tls else None)
        port, roots = (
            server.sockets[0].getsockname()[1],
            file("ca.pem", AUTHORITY.certificate_pem()),
        )
        profile = replace(
            Profile("Odd", "localhost", "practice", port, ca_file=roots, ip_version=4), **settings
        )
        workspace.profiles.save(profile)
        with pytest.raises(LinkError) as raised:
            await connect(workspace, workspace.account(profile), TypedSecrets("the-password"))
        server.close()
        return raised.value, bytes(heard)

    return lambda speech, certificate=SERVER, tls=True, **settings: run(
        meeting(speech, certificate, tls, settings)
    )


@pytest.mark.parametrize(
    ("speech", "words"),
    [
        ((16 * 1024 * 1024 + 1).to_bytes(4), "16,777,217 bytes"),
        ((3).to_bytes(4), "frame of 3 bytes"),
        (wrap(b""), "not well-formed"),
        (wrap(b"<a>" * 101 + b"</a>" * 101), "more than 100 levels"),
        (wrap(b"<a>" * 9000 + b"</a>" * 9000), "more than 100 levels"),
        (wrap(b"<a>" + b"<pw/>" * 300_000 + b"</a>"), "more than 200,000 tags"),
        (wrap(b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'), "DOCTYPE"),
        (wrap('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'.encode("utf-16")), "DOCTYPE"),
        (wrap(b"<html/>"), "neither an EPP greeting"),
        (b"HTTP/1.1 400 Bad Request\r\n\r\n", "speaks HTTP"),
        (b"220 mail ready\r\n", "plain text"),
        (b"\x15\x03\x03\x00\x02", "TLS record"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_epp_is_named_without_waiting(meet, speech, words):
    error, heard = meet(speech, timeout=600)
    assert words in str(error) and heard == b""


def test_a_port_without_tls(meet):
    assert "does not speak TLS" in str(meet(b"HTTP/1.1 400 Bad Request\r\n\r\n", tls=False)[0])


@pytest.mark.parametrize("tls", [True, False])
def test_silence(meet, tls):
    assert "0.3 s" in str(meet(b"", tls=tls, timeout=0.3)[0])


def test_a_trickle_that_never_ends(meet):
    async def trickle(writer):
        writer.write((10_000_000).to_bytes(4))
        while not writer.is_closing():
            writer.write(b" ")
            await asyncio.sleep(0)

    assert "did not answer within 0.3 s" in str(meet(trickle, timeout=0.3)[0])


@pytest.mark.parametrize(
    ("certificate", "settings", "words"),
    [
        (issue("Server", issue("Stranger", None), LOCALHOST), {}, "not trusted"),
        (SERVER, {"ca_file": ""}, "not trusted"),
        (issue("Server", AUTHORITY, LOCALHOST, lifetime=timedelta(days=1)), {}, "has expired"),
        (SERVER, {"host": "127.0.0.1"}, "not for 127.0.0.1"),
        (SERVER, {"pinned_fingerprint": "ab" * 32}, "not the one that this profile pins"),
    ],
)
def test_a_doubtful_server_never_hears_the_password(meet, certificate, settings, words):
    error, heard = meet(GREETING, certificate, **settings)
    assert isinstance(error, UntrustedServer) and words in str(error) and heard == b""


def test_a_pinned_server_does(meet):
    own = issue("Self-signed", None)
    pin = fingerprint(own.certificate.public_bytes(serialization.Encoding.DER))
    assert b"the-password" in meet(GREETING, own, pinned_fingerprint=pin, timeout=0.5)[1]


def signing_request():
    builder = x509.CertificateSigningRequestBuilder().subject_name(CLIENT.certificate.subject)
    return builder.sign(CLIENT.key, hashes.SHA256()).public_bytes(serialization.Encoding.PEM)


WEB_ONLY = issue("Web", AUTHORITY, x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]))
LAPSED = issue("Lapsed", AUTHORITY, lifetime=timedelta(days=1))


@pytest.mark.parametrize(
    ("certificate", "key", "words"),
    [
        (signing_request(), CLIENT.key_pem(), "signing request"),
        (CLIENT.key_pem(), CLIENT.key_pem(), "no certificate"),
        (CLIENT.certificate_pem(), SERVER.key_pem(), "does not match"),
        (CLIENT.certificate_pem(), encrypted_key(CLIENT, "right"), "passphrase for key is wrong"),
        (WEB_ONLY.certificate_pem(), WEB_ONLY.key_pem(), "lacks the clientAuth usage"),
        (LAPSED.certificate_pem(), LAPSED.key_pem(), "expired on"),
        (b"Dear customer", CLIENT.key_pem(), "not a certificate or a key"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_file_is_named(file, certificate, key, words):
    with pytest.raises(InputError, match=words):
        load_identity(file("cert", certificate), file("key", key), "wrong")


def test_a_chain_in_any_order_and_as_windows_saves_it(file):
    text = (b"Issued to you\n" + AUTHORITY.certificate_pem() + CLIENT.certificate_pem()).decode()
    saved = file("chain", text.replace("\n", "\r\n").encode("utf-16"))
    identity = load_identity(saved, file("key", encrypted_key(CLIENT, "right")), "right")
    assert identity.chain == (CLIENT.certificate, AUTHORITY.certificate)


def test_a_decrypted_key_never_lies_on_disk(file, tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    seen, load = [], ssl.SSLContext.load_cert_chain

    def watched(context, path, **options):
        seen.append(Path(path).read_text())
        load(context, path, **options)

    monkeypatch.setattr(ssl.SSLContext, "load_cert_chain", watched)
    roots = file("ca", AUTHORITY.certificate_pem())
    prepared = prepare_tls(TlsSettings(roots, file("id.p12", as_pkcs12(CLIENT, "right"))), "right")
    assert "BEGIN ENCRYPTED PRIVATE KEY" in seen[0] and not list(scratch.iterdir())
    assert prepared.context.minimum_version is ssl.TLSVersion.TLSv1_2
