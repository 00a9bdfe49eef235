"""The client certificate and its key, from whichever files people have."""

import base64
import re
import ssl
import warnings
from datetime import UTC, datetime
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import ExtendedKeyUsageOID

from console.errors import InputError
from console.i18n import tr
from console.records import dataclass
from console.session.errors import PassphraseNeeded
from console.user_files import read_at_most

MAX_FILE_BYTES = 1024 * 1024
_PEM_BLOCK = re.compile(r"-----BEGIN ([A-Z0-9 ]+)-----.*?-----END \1-----", re.DOTALL)
_PKCS12_START = re.compile(rb"\x30(?:\x80|\x82..|\x83...)\x02\x01\x03", re.DOTALL)


@dataclass(frozen=True)
class Identity:
    key: PrivateKeyTypes
    chain: tuple[x509.Certificate, ...]  # ours first, then each issuer

    @property
    def expires(self) -> datetime:
        return self.chain[0].not_valid_after_utc

    def encrypted_pem(self, passphrase: bytes) -> bytes:
        pem = serialization.Encoding.PEM
        key = self.key.private_bytes(
            pem,
            serialization.PrivateFormat.PKCS8,
            serialization.BestAvailableEncryption(passphrase),
        )
        return key + b"".join(certificate.public_bytes(pem) for certificate in self.chain)


def load_identity(cert_file: str, key_file: str, passphrase: str | None) -> Identity:
    """PEM, DER or PKCS#12; the key in the certificate's file or its own; the chain in any order."""
    # cryptography warns of flaws that TLS takes, such as a root whose serial number is 0.
    with warnings.catch_warnings(action="ignore"):
        return _identity(cert_file, key_file, passphrase)


def _identity(cert_file: str, key_file: str, passphrase: str | None) -> Identity:
    cert_path = Path(cert_file)
    certificates, key = _contents(cert_path, passphrase)
    if key_file and key_file != cert_file:
        more, own_key = _contents(Path(key_file), passphrase)
        certificates, key = certificates + more, own_key or key
    if not certificates:
        raise InputError(
            tr("{file} holds a private key but no certificate.", file=cert_path.name),
            tr("Give it as the key, and add the certificate that was issued for it."),
        )
    if key is None:
        raise InputError(
            tr("There is no private key for the certificate {file}.", file=cert_path.name),
            tr("Add the key file that was made together with its signing request."),
        )
    ours = [item for item in certificates if item.public_key() == key.public_key()]
    if not ours:
        raise InputError(
            tr("The private key does not match the certificate {file}.", file=cert_path.name),
            tr("Use the key that was made together with its signing request."),
        )
    leaf = max(ours, key=lambda item: item.not_valid_after_utc)
    _check_usable(leaf)
    return Identity(key, _chain_from(leaf, certificates))


def load_trust_roots(context: ssl.SSLContext, ca_file: str) -> None:
    """ssl reads them: a system's bundle has old roots that cryptography objects to."""
    path = Path(ca_file)
    try:
        for der in _roots(path, _read(path)):
            context.load_verify_locations(cadata=der)
    except (ValueError, ssl.SSLError):
        raise InputError(
            tr("The CA file {file} is not a certificate, or it is damaged.", file=path.name),
            tr("PEM, DER and PKCS#12 files can be read."),
        ) from None


def _roots(path: Path, data: bytes) -> list[bytes]:
    if _PKCS12_START.match(data):
        with warnings.catch_warnings(action="ignore"):
            certificates, _ = _pkcs12_contents(path, data, None)
        roots = [item.public_bytes(serialization.Encoding.DER) for item in certificates]
    elif blocks := _pem_blocks(data):
        bodies = (block.split(b"-----")[2] for label, block in blocks if label == "CERTIFICATE")
        roots = list(map(base64.b64decode, bodies))
        if not roots and any(label.endswith("CERTIFICATE REQUEST") for label, _ in blocks):
            raise _is_a_signing_request(path)
    else:
        roots = [data]
    if not roots:
        raise InputError(tr("The CA file {file} holds no certificate.", file=path.name))
    return roots


def _contents(
    path: Path, passphrase: str | None
) -> tuple[list[x509.Certificate], PrivateKeyTypes | None]:
    data = _read(path)
    try:
        if _PKCS12_START.match(data):
            return _pkcs12_contents(path, data, passphrase)
        if blocks := _pem_blocks(data):
            return _pem_contents(path, blocks, passphrase)
        return _der_contents(path, data, passphrase)
    except (ValueError, UnsupportedAlgorithm, x509.InvalidVersion):
        raise InputError(
            tr("{file} is not a certificate or a key, or it is damaged.", file=path.name),
            tr("PEM, DER and PKCS#12 files can be read."),
        ) from None


def _read(path: Path) -> bytes:
    too_large = tr("{file} is over 1 MiB, too large for a certificate.", file=path.name)
    if not (data := read_at_most(path, MAX_FILE_BYTES, too_large)):
        raise InputError(tr("{file} is empty.", file=path.name))
    return data


def _pem_blocks(data: bytes) -> list[tuple[str, bytes]]:
    # Without its zero bytes, PEM that was saved as UTF-16 reads as ASCII.
    text = data.replace(b"\0", b"").decode("ascii", "ignore")
    return [
        (block[1], "\n".join(line.strip() for line in block[0].splitlines()).encode())
        for block in _PEM_BLOCK.finditer(text)
    ]


def _pem_contents(
    path: Path, blocks: list[tuple[str, bytes]], passphrase: str | None
) -> tuple[list[x509.Certificate], PrivateKeyTypes | None]:
    certificates = [
        x509.load_pem_x509_certificate(block) for label, block in blocks if label == "CERTIFICATE"
    ]
    keys = [block for label, block in blocks if label.endswith("PRIVATE KEY")]
    if not certificates and not keys:
        if any(label.endswith("CERTIFICATE REQUEST") for label, _ in blocks):
            raise _is_a_signing_request(path)
        raise ValueError("nothing usable")
    if not keys:
        return certificates, None
    if b"ENCRYPTED" not in keys[0]:
        return certificates, serialization.load_pem_private_key(keys[0], None)
    try:
        return certificates, serialization.load_pem_private_key(keys[0], _bytes(passphrase))
    except (TypeError, ValueError):
        raise PassphraseNeeded(path.name, was_wrong=bool(passphrase)) from None


def _der_contents(
    path: Path, data: bytes, passphrase: str | None
) -> tuple[list[x509.Certificate], PrivateKeyTypes | None]:
    try:
        return [x509.load_der_x509_certificate(data)], None
    except ValueError:
        pass
    try:
        return [], serialization.load_der_private_key(data, None)
    except TypeError:
        try:
            return [], serialization.load_der_private_key(data, _bytes(passphrase))
        except (TypeError, ValueError):
            raise PassphraseNeeded(path.name, was_wrong=bool(passphrase)) from None
    except ValueError:
        x509.load_der_x509_csr(data)
        raise _is_a_signing_request(path) from None


def _pkcs12_contents(
    path: Path, data: bytes, passphrase: str | None
) -> tuple[list[x509.Certificate], PrivateKeyTypes | None]:
    for attempt in dict.fromkeys((_bytes(passphrase), None)):
        try:
            key, certificate, others = pkcs12.load_key_and_certificates(data, attempt)
        except ValueError:
            continue
        return [*filter(None, [certificate]), *others], key
    raise PassphraseNeeded(path.name, was_wrong=bool(passphrase))


def _bytes(passphrase: str | None) -> bytes | None:
    return passphrase.encode() if passphrase else None


def _is_a_signing_request(path: Path) -> InputError:
    return InputError(
        tr("{file} is a signing request (CSR), not a certificate.", file=path.name),
        tr("Send it to the registry or a certificate authority, and use the file they return."),
    )


def _check_usable(certificate: x509.Certificate) -> None:
    now = datetime.now(UTC)
    if certificate.not_valid_after_utc < now:
        day = certificate.not_valid_after_utc.date()
        raise InputError(
            tr("The client certificate expired on {day}.", day=day), tr("Have a new one issued.")
        )
    if certificate.not_valid_before_utc > now:
        day = certificate.not_valid_before_utc.date()
        raise InputError(tr("The client certificate is not valid until {day}.", day=day))
    try:
        usages = certificate.extensions.get_extension_for_class(x509.ExtendedKeyUsage).value
    except x509.ExtensionNotFound:
        return
    allowed = {ExtendedKeyUsageOID.CLIENT_AUTH, ExtendedKeyUsageOID.ANY_EXTENDED_KEY_USAGE}
    if not allowed & set(usages):
        raise InputError(
            tr("The client certificate lacks the clientAuth usage."),
            tr("Have one issued for client authentication; web certificates often are not."),
        )


def _chain_from(
    leaf: x509.Certificate, others: list[x509.Certificate]
) -> tuple[x509.Certificate, ...]:
    chain = [leaf]
    while issuer := next(
        (item for item in others if item.subject == chain[-1].issuer and item not in chain), None
    ):
        chain.append(issuer)
    return tuple(chain)
