"""Failures of a session that callers tell apart."""

from enum import StrEnum

from console.epp.results import Code, Refused
from console.errors import InputError, LinkError
from console.i18n import tr
from console.session.server_certificate import ServerCertificate


class Stage(StrEnum):
    """The steps of connecting, in order."""

    CERTIFICATES = "certificates"
    DNS = "dns"
    TCP = "tcp"
    TLS = "tls"
    GREETING = "greeting"
    LOGIN = "login"


class PassphraseNeeded(InputError):
    def __init__(self, file: str, *, was_wrong: bool) -> None:
        super().__init__(
            tr("The passphrase for {file} is wrong.", file=file)
            if was_wrong
            else tr("{file} is encrypted and needs its passphrase.", file=file)
        )


class UntrustedServer(LinkError):
    """The server's certificate was refused, before anything was sent."""

    certificate: ServerCertificate | None = None

    def __str__(self) -> str:
        if self.certificate is None:
            return super().__str__()
        pin = tr(
            "If the registry confirms this fingerprint by another way, you can pin it: give it to "
            "“profile add” with --pin, or choose Test connection in the window."
        )
        fingerprint = tr("SHA-256 fingerprint: {hash}", hash=self.certificate.fingerprint)
        return "\n".join((super().__str__(), *self.certificate.facts(), fingerprint, pin))


class NotConnected(LinkError):
    def __init__(self) -> None:
        super().__init__(tr("The console is not connected to this registry."), tr("Connect first."))


class NoAnswer(LinkError):
    """The command left, or may have, and its answer never came."""


class LoginRefused(Refused):
    """Refused credentials are never tried again: registries lock accounts over it."""

    @property
    def is_about_object(self) -> bool:
        return False

    @property
    def blames_password(self) -> bool:
        return self.code in (Code.BAD_LOGIN, Code.BAD_LOGIN_AND_CLOSING)
