"""A throwaway certificate authority, with a certificate for the server and one for its clients."""

import ipaddress
import shutil
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from console.paths import private_file
from console.records import dataclass

_LIFETIME = timedelta(days=3650)


@dataclass(frozen=True)
class Certificates:
    ca: Path
    server: Path  # with its key
    client: Path
    client_key: Path


@dataclass(frozen=True)
class Issued:
    certificate: x509.Certificate
    key: ec.EllipticCurvePrivateKey

    def certificate_pem(self) -> bytes:
        return self.certificate.public_bytes(serialization.Encoding.PEM)

    def key_pem(self) -> bytes:
        return self.key.private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.NoEncryption(),
        )


def ensure_certificates(parent: Path) -> Certificates:
    folder = parent / "certificates"
    if not folder.is_dir():
        # Made aside and renamed, so that two starts at once end with one matching set.
        draft = Path(tempfile.mkdtemp(dir=parent))
        _generate(_files_in(draft))
        try:
            draft.rename(folder)
        except OSError:
            shutil.rmtree(draft)
    return _files_in(folder)


def _files_in(folder: Path) -> Certificates:
    return Certificates(
        folder / "ca.pem", folder / "server.pem", folder / "client.pem", folder / "client.key"
    )


def _generate(files: Certificates) -> None:
    authority = issue("Practice registry CA", None)
    loopback = [x509.DNSName("localhost"), x509.IPAddress(ipaddress.ip_address("127.0.0.1"))]
    server = issue(
        "Practice registry",
        authority,
        x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]),
        x509.SubjectAlternativeName(loopback),
    )
    client = issue(
        "Practice registrar", authority, x509.ExtendedKeyUsage([ExtendedKeyUsageOID.CLIENT_AUTH])
    )
    private_file(files.ca).write_bytes(authority.certificate_pem())
    private_file(files.server).write_bytes(server.key_pem() + server.certificate_pem())
    private_file(files.client).write_bytes(client.certificate_pem())
    private_file(files.client_key).write_bytes(client.key_pem())


def issue(
    name: str,
    authority: Issued | None,
    *extensions: x509.ExtensionType,
    lifetime: timedelta = _LIFETIME,
) -> Issued:
    """A certificate signed by `authority`; with none, an authority."""
    key = ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    signer = authority.key if authority else key
    is_authority = authority is None
    start = datetime.now(UTC) - timedelta(days=2)
    usage = x509.KeyUsage(True, False, False, False, False, is_authority, False, False, False)
    builder = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(authority.certificate.subject if authority else subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(start + lifetime)
        .add_extension(x509.BasicConstraints(is_authority, None), critical=True)
        .add_extension(usage, critical=True)
    )
    for extension in (
        x509.SubjectKeyIdentifier.from_public_key(key.public_key()),
        x509.AuthorityKeyIdentifier.from_issuer_public_key(signer.public_key()),
        *extensions,
    ):
        builder = builder.add_extension(extension, critical=False)
    return Issued(builder.sign(signer, hashes.SHA256()), key)
