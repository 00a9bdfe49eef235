"""A libpq URL, taken apart from its password. No message quotes it."""

import ipaddress
import os
import re
import ssl
from collections.abc import Mapping
from pathlib import Path

import certifi
import psycopg
from psycopg.conninfo import conninfo_to_dict

from console.errors import InputError
from console.i18n import tr

_USER_PART = re.compile(r"\Apostgres(?:ql)?://(?:[^@/]*@)?")
# A silent network is noticed within about ten seconds.
_DEFAULTS = {
    "connect_timeout": "5",
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "keepalives_count": "3",
    "tcp_user_timeout": "10000",
}


def read_url(typed: str) -> tuple[dict[str, str], str]:
    """Its keywords, and its password."""
    url = typed.strip()
    try:
        address = {key: str(value) for key, value in conninfo_to_dict(url).items()}
    except (psycopg.Error, UnicodeError):
        address = {}
    # With a stray @ or /, libpq would take a part of the password for the host or the port.
    is_sound = "@" not in _USER_PART.sub("", url).partition("?")[0]
    if not (address and is_sound and re.fullmatch(r"[\d,]*", address.get("port", ""))):
        raise InputError(
            tr("That is not a PostgreSQL URL."),
            tr(
                "It reads postgresql://user@host:5432/database. In a password, write @ as %40, "
                "/ as %2F and % as %25."
            ),
        )
    if any(key != "password" and re.search("password|secret|_key$", key) for key in address):
        raise InputError(
            tr("The URL holds a secret other than the password, which would be saved in a file."),
            tr("Give that one in libpq's service file instead."),
        )
    return address, address.pop("password", "")


def describe(address: Mapping[str, str]) -> str:
    if "service" in address and "host" not in address:
        return f"service={address['service']}"
    user = f"{address['user']}@" if "user" in address else ""
    port = f":{address['port']}" if "port" in address else ""
    host = address.get("host", address.get("hostaddr", ""))
    return f"postgresql://{user}{host}{port}/{address.get('dbname', '')}"


def connection_options(address: Mapping[str, str]) -> dict[str, str]:
    options = {**_DEFAULTS, **address, "client_encoding": "UTF8"}
    if "sslmode" not in address and not _stays_here(address):
        options = {"gssencmode": "disable", **options, "sslmode": "verify-full"}
    has_roots = "PGSSLROOTCERT" in os.environ or "service" in address or _libpq_roots().exists()
    if options.get("sslrootcert") == "system":
        del options["sslrootcert"]
        options["sslmode"], has_roots = "verify-full", False
    if options.get("sslmode") == "verify-full" and not has_roots:
        # The libpq that comes with psycopg does not know where this system keeps them.
        options.setdefault("sslrootcert", ssl.get_default_verify_paths().cafile or certifi.where())
    return options


def _stays_here(address: Mapping[str, str]) -> bool:
    given = (address.get(key, os.environ.get(f"PG{key.upper()}")) for key in ("hostaddr", "host"))
    if hosts := next(filter(None, given), ""):
        return all(map(_is_local, hosts.split(",")))
    return "service" not in address and "PGSERVICE" not in os.environ


def _is_local(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost" or host.startswith(("/", "@"))


def _libpq_roots() -> Path:
    windows = os.environ.get("APPDATA")
    return (Path(windows, "postgresql") if windows else Path.home() / ".postgresql") / "root.crt"
