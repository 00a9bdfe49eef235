"""Where a registry is, how to prove who we are, and how hard it may be pressed."""

from dataclasses import field

from console.epp.dialects import Dialect
from console.records import dataclass


@dataclass(frozen=True)
class TlsSettings:
    ca_file: str = ""  # without one, the system's trust roots
    cert_file: str = ""
    key_file: str = ""
    pinned_fingerprint: str = ""  # SHA-256 of the one server certificate to accept
    legacy: bool = False


@dataclass(frozen=True)
class SessionSettings:
    host: str
    port: int
    client_id: str
    tls: TlsSettings
    dialect: Dialect
    ip_version: int  # 4, 6, or 0 for either
    timeout: float
    keep_alive: float
    connections: int
    pipeline: int
    rate: float  # commands a second over all connections; 0 is no cap
    any_password_length: bool
    extra_services: tuple[str, ...]
    skipped_services: tuple[str, ...]
    registry: str = ""  # as the profile has it
    url: str = ""  # none: EPP directly over TLS
    proxy: str = ""


@dataclass(frozen=True)
class Credentials:
    password: str = field(repr=False)
    passphrase: str | None = field(default=None, repr=False)  # of the private key
