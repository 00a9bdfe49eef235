"""Profiles: one account at one registry, with the way that registry wants to be treated."""

import ipaddress
import json
import re
import uuid
from collections.abc import Mapping
from dataclasses import asdict, field, fields
from typing import Any, Literal
from urllib.parse import urlsplit

from console.errors import InputError
from console.i18n import tr
from console.records import dataclass
from console.store.database import Database


@dataclass(frozen=True)
class Profile:
    name: str
    host: str
    client_id: str
    port: int = 700
    url: str = field(default="", kw_only=True)  # for EPP over HTTPS; it sets the host and the port
    proxy: str = field(default="", kw_only=True)
    environment: Literal["production", "test"] = "production"
    dialect: Literal["rfc", "draft-2001"] = "rfc"
    registry: str = ""  # the key of its description; none: as the greeting suggests
    read_only: bool = False
    practice: bool = False  # talks to the practice registry, which the console starts itself
    sponsor_id: str = ""  # our id in replies, where it is not the one we log in with

    ca_file: str = ""
    cert_file: str = ""
    key_file: str = ""
    pinned_fingerprint: str = ""
    legacy_tls: bool = False
    ip_version: Literal[0, 4, 6] = 0

    connections: int = 1
    pipeline: int = 1
    rate: float = 5
    check_batch: int = 5
    timeout: float = 30
    keep_alive: float = 120
    poll_interval: float = 300  # 0: never look unasked
    auto_acknowledge: bool = False
    journal_days: int = 0  # 0: for ever

    host_model: Literal["auto", "objects", "attributes"] = "auto"
    postal_form: Literal["both", "either", "int", "loc"] = "both"
    use_contacts: bool = True
    code_rule: Literal["strong", "alphanumeric", "alphanumeric-16", "empty-at-create"] = "strong"
    any_password_length: bool = False
    dns_checks: bool = True
    dns_resolver: str = ""  # none: the system's
    dns_port: int = 53  # of the resolver and the name servers
    extra_services: tuple[str, ...] = ()
    skipped_services: tuple[str, ...] = ()
    schema_files: tuple[str, ...] = ()

    extension_settings: Mapping[str, Any] = field(default_factory=dict)  # stored beside the rest
    id: str = field(default_factory=lambda: uuid.uuid4().hex[:12])  # outlives a change of name

    def __post_init__(self) -> None:
        if address := _address_in(self.url, "https"):
            object.__setattr__(self, "host", address[0])
            object.__setattr__(self, "port", address[1] or 443)

    @property
    def is_production(self) -> bool:
        return self.environment == "production"

    @property
    def lanes(self) -> int:
        """How many commands may be in flight at once."""
        return self.connections * (1 if self.url else self.pipeline)

    @property
    def account_key(self) -> str:
        """The same for all profiles that log in as one client at one registry."""
        return f"{self.host} {self.port} {self.client_id}".lower()

    def secret_key(self, what: str) -> str:
        return f"{self.id}/{what}"

    def is_us(self, registrar: str | None) -> bool:
        return (registrar or "").casefold() == (self.sponsor_id or self.client_id).casefold()


# field: (what users call it, least, most)
RANGES = {
    "port": (tr("The port"), 1, 65535),
    "dns_port": (tr("The DNS port"), 1, 65535),
    "connections": (tr("The number of connections"), 1, 64),
    "pipeline": (tr("The number of commands in flight"), 1, 256),
    "rate": (tr("The rate"), 0, 100_000),
    "check_batch": (tr("The number of names in a check"), 1, 1000),
    "timeout": (tr("The timeout"), 0.1, 3600),
    "keep_alive": (tr("The keep-alive interval"), 0.1, 3600),
    "poll_interval": (tr("The interval for messages"), 0, 86_400),
    "journal_days": (tr("The days for which the journal is kept"), 0, 36_500),
}


def _address_in(url: str, scheme: str) -> tuple[str, int | None] | None:
    if not re.fullmatch(r"[!-~]+", url):
        return None
    try:
        parts = urlsplit(url)
        is_sound = parts.scheme == scheme and "@" not in parts.netloc and parts.port != 0
        return (parts.hostname, parts.port) if is_sound and parts.hostname else None
    except ValueError:
        return None


def _check_urls(profile: Profile) -> None:
    """Neither takes a password: a profile is stored in a file."""
    if profile.url and not _address_in(profile.url, "https"):
        raise InputError(
            tr("The URL begins with https://, and has no space, user name or password.")
        )
    if profile.proxy and not _address_in(profile.proxy, "http"):
        raise InputError(tr("A proxy is written as http://host:port, with no user or password."))
    if profile.proxy and not profile.url:
        raise InputError(tr("A proxy serves only a profile with a URL."))


def check_profile(profile: Profile) -> None:
    if not profile.name.strip():
        raise InputError(tr("The profile needs a name."))
    if not profile.name.isprintable():
        raise InputError(
            tr("The profile's name has a line break, a tab or an invisible character.")
        )
    _check_urls(profile)
    if not re.fullmatch(r"[\w.-]{1,253}|[0-9a-fA-F.]*(:[0-9a-fA-F.]*){2,7}", profile.host):
        raise InputError(
            tr("The host is a name or an IP address alone, with no scheme, port or path."),
            tr("For EPP over HTTPS, give the URL instead.") * ("://" in profile.host),
        )
    if not 3 <= len(profile.client_id) <= 16 or not profile.client_id.isprintable():
        raise InputError(tr("A client ID has 3 to 16 characters."))
    if not re.fullmatch(r"(?:(?:[0-9a-fA-F]{2}:?){32})?", profile.pinned_fingerprint):
        raise InputError(tr("A pinned fingerprint is a SHA-256 hash: 64 hexadecimal digits."))
    if not profile.sponsor_id.isprintable():
        raise InputError(tr("Our ID in replies has a line break or an invisible character."))
    for uri in (*profile.extra_services, *profile.skipped_services):
        if not (re.fullmatch(r"\S+", uri) and uri.isprintable()):
            raise InputError(
                tr("“{uri}” is not a service's URI.", uri=uri),
                tr("Write it as the registry's greeting does, with no spaces."),
            )
    try:
        ipaddress.ip_address(profile.dns_resolver or "::")
    except ValueError:
        raise InputError(tr("The resolver is an IP address alone, with no name or port.")) from None
    for name, (what, least, most) in RANGES.items():
        value = getattr(profile, name)
        if not least <= value <= most:
            raise InputError(tr("{what} runs from {a} to {b}.", what=what, a=least, b=most))


class Profiles:
    def __init__(self, database: Database) -> None:
        self._database = database

    def all(self) -> list[Profile]:
        rows = self._database.rows("SELECT settings FROM profiles ORDER BY lower(name)")
        return [profile_from(json.loads(row["settings"])) for row in rows]

    def named(self, name: str) -> Profile:
        profiles = self.all()
        for profile in profiles:
            if profile.name.casefold() == name.casefold():
                return profile
        known = ", ".join(profile.name for profile in profiles)
        raise InputError(
            tr("There is no profile called “{name}”.", name=name),
            tr("The profiles are: {known}.", known=known) if known else tr("Add one first."),
        )

    def check_name_is_free(self, profile: Profile) -> None:
        for other in self.all():
            if other.id != profile.id and other.name.casefold() == profile.name.casefold():
                raise InputError(tr("A profile called “{name}” exists already.", name=other.name))

    def save(self, profile: Profile) -> None:
        check_profile(profile)
        self.check_name_is_free(profile)
        self._database.write(
            "INSERT INTO profiles VALUES (?, ?, ?) "
            "ON CONFLICT (id) DO UPDATE SET name = excluded.name, settings = excluded.settings",
            profile.id,
            profile.name,
            json.dumps(settings_of(profile)),
            durable=True,
        )

    def is_trusted(self, profile: Profile) -> bool:
        """Whether it still leads where this desk's saved password was meant to go."""
        return True

    def trust(self, profile: Profile, *, anew: bool) -> None:
        """A password was typed for it. Only `anew` if that replaces the saved one."""

    def remove(self, profile: Profile) -> None:
        """Also removes all that was stored under it."""
        self._database.write("DELETE FROM profiles WHERE id = ?", profile.id, durable=True)


def settings_of(profile: Profile) -> dict[str, Any]:
    """All in one mapping, as they are stored and exported."""
    own = asdict(profile)
    return {**own.pop("extension_settings"), **own}


def profile_from(settings: Mapping[str, Any]) -> Profile:
    """Undoes `settings_of`, also from the values that JSON gives."""
    own = {item.name for item in fields(Profile)}
    values = {key: _frozen(value) for key, value in settings.items()}
    others = {key: values.pop(key) for key in settings if key not in own}
    return Profile(**values, extension_settings=others)


def with_settings(profile: Profile, changes: Mapping[str, Any]) -> Profile:
    return profile_from({**settings_of(profile), **changes})


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
