"""What a server's certificate says of itself, for a person who must decide whether to trust it."""

import hashlib
import warnings
from datetime import datetime

from console.i18n import day_text, tr
from console.records import dataclass

_MOST_NAMES, _LONGEST_TEXT = 6, 160


@dataclass(frozen=True)
class ServerCertificate:
    """One that cannot be parsed has its fingerprint alone."""

    fingerprint: str
    names: tuple[str, ...] = ()
    subject: str = ""
    issuer: str = ""
    expires: datetime | None = None

    def facts(self) -> list[str]:
        names = ", ".join(self.names[:_MOST_NAMES])
        if (more := len(self.names) - _MOST_NAMES) > 0:
            names = tr("{names} and {n:,} more", names=names, n=more)
        if self.expires is None:
            return []
        return [
            tr("Host names: {names}", names=names or tr("none")),
            tr("Issued to {subject}", subject=self.subject or tr("no named owner")),
            tr("Issued by {who}, valid until {day}", who=self.issuer, day=day_text(self.expires)),
        ]


def fingerprint(der: bytes) -> str:
    return hashlib.sha256(der).digest().hex(":").upper()


def describe_certificate(der: bytes) -> ServerCertificate:
    from cryptography import x509

    try:
        # cryptography warns of flaws that TLS takes, such as a serial number of 0.
        with warnings.catch_warnings(action="ignore"):
            certificate = x509.load_der_x509_certificate(der)
            names = [
                str(name.value)
                for extension in certificate.extensions
                if isinstance(extension.value, x509.SubjectAlternativeName)
                for name in extension.value
                if isinstance(name, x509.DNSName | x509.IPAddress)
            ]
            common = certificate.subject.get_attributes_for_oid(x509.NameOID.COMMON_NAME)
            names = names or [str(name.value) for name in common if "." in str(name.value)]
            return ServerCertificate(
                fingerprint(der),
                tuple(map(_one_line, names)),
                _one_line(certificate.subject.rfc4514_string()),
                _one_line(certificate.issuer.rfc4514_string()),
                certificate.not_valid_after_utc,
            )
    except Exception:  # its errors share no base class
        return ServerCertificate(fingerprint(der))


def _one_line(text: str) -> str:
    """A stranger wrote it, and must not be able to add a line that passes for ours."""
    return "".join(char if char.isprintable() else " " for char in text[:_LONGEST_TEXT])
