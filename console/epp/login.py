"""Starting and ending a session (RFC 5730 section 2.9.1)."""

from dataclasses import field

from console.epp.builder import epp
from console.epp.command import Action
from console.epp.document import Element
from console.records import dataclass

PASSWORD_LENGTHS = range(6, 17)


@dataclass(frozen=True)
class Login(Action):
    client_id: str
    password: str = field(repr=False)
    object_uris: tuple[str, ...]
    extension_uris: tuple[str, ...] = ()
    language: str = "en"
    new_password: str | None = field(default=None, repr=False)

    def verb(self) -> Element:
        return epp(
            "login",
            epp("clID", self.client_id),
            epp("pw", self.password),
            epp.optional("newPW", self.new_password),
            epp("options", epp("version", "1.0"), epp("lang", self.language)),
            epp(
                "svcs",
                (epp("objURI", uri) for uri in self.object_uris),
                epp.optional("svcExtension", (epp("extURI", uri) for uri in self.extension_uris)),
            ),
        )


class Logout(Action):
    def verb(self) -> Element:
        return epp("logout")


class Hello(Action):
    """Answered by a greeting, not by a response."""

    def verb(self) -> Element:
        return epp("hello")

    def document(self, client_trid: str) -> Element:
        return epp("epp", self.verb())
