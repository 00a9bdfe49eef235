"""Failures of a session that callers tell apart."""

from enum import StrEnum

from console.errors import InputError, LinkError
from console.i18n import tr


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


class NotConnected(LinkError):
    def __init__(self) -> None:
        super().__init__(tr("The console is not connected to this registry."), tr("Connect first."))


class NoAnswer(LinkError):
    """The command left, or may have, and its answer never came."""
