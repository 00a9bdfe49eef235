"""Long passwords, and warnings at login (RFC 8807)."""

from dataclasses import field, replace
from datetime import datetime

from console.epp.builder import Builder
from console.epp.document import Element
from console.epp.extending import Extension
from console.epp.login import PASSWORD_LENGTHS, Login
from console.epp.reader import Reader, read_time
from console.epp.response import ExtensionData
from console.i18n import day_text, tr
from console.records import dataclass

URI = "urn:ietf:params:xml:ns:epp:loginSec-1.0"
_STAND_IN = "[LOGIN-SECURITY]"
_xml = Builder(URI, "loginSec")
_EXPIRING = {
    "password": tr("The registry warns that the password expires on {day}."),
    "certificate": tr("The registry warns that the client certificate expires on {day}."),
}


@dataclass(frozen=True)
class LoginSecurity:
    password: str | None = field(default=None, repr=False)
    new_password: str | None = field(default=None, repr=False)
    user_agent: tuple[str, ...] = ()  # application, technology, system

    def element(self) -> Element:
        agent = map(_xml, ("app", "tech", "os"), self.user_agent)
        return _xml(
            "loginSec",
            _xml.optional("userAgent", agent),
            _xml.optional("pw", self.password),
            _xml.optional("newPW", self.new_password),
        )


def with_long_passwords(login: Login) -> Login:
    """Move each password that is too long for <login> into the extension."""
    old, new = (
        secret if secret and len(secret) > PASSWORD_LENGTHS[-1] else None
        for secret in (login.password, login.new_password)
    )
    if not (old or new):
        return login
    return replace(
        login,
        password=_STAND_IN if old else login.password,
        new_password=_STAND_IN if new else login.new_password,
        extensions=(LoginSecurity(old, new),),
    )


@dataclass(frozen=True)
class Event:
    type: str
    level: str | None
    text: str | None
    expires: datetime | None
    name: str | None
    value: str | None
    duration: str | None

    def words(self) -> str:
        if self.expires and self.type in _EXPIRING and self.level != "error":
            return _EXPIRING[self.type].format(day=day_text(self.expires))
        subject = " ".join(filter(None, (self.name or self.type, self.value)))
        return tr(
            "The registry warns: {text} ({subject}).",
            text=(self.text or "").rstrip("."),
            subject=subject,
        )


@dataclass(frozen=True, kw_only=True)
class SecurityEvents(ExtensionData):
    type = "login.events"
    events: tuple[Event, ...]

    def words(self) -> str:
        return " ".join(event.words() for event in self.events)

    def login_warning(self) -> str:
        return self.words()


def _read_event(event: Reader) -> Event:
    expires = read_time(event.attribute("exDate") or "")
    rest = map(event.attribute, ("name", "value", "duration"))
    return Event(
        event.attribute("type") or "", event.attribute("level"), event.text(), expires, *rest
    )


EXTENSION = Extension(
    (URI,),
    {
        "loginSecData": lambda data: SecurityEvents(
            events=tuple(map(_read_event, data.children("event")))
        )
    },
    carry_long_passwords=with_long_passwords,
)
