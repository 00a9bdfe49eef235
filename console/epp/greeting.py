"""What a server says of itself (RFC 5730 section 2.4)."""

from datetime import datetime

from console.epp.namespaces import standard_uri
from console.epp.reader import Node, Reader
from console.records import dataclass


@dataclass(frozen=True)
class PolicyStatement:
    purposes: tuple[str, ...]
    recipients: tuple[str, ...]
    recipient_descriptions: tuple[str, ...]
    retention: str | None


@dataclass(frozen=True)
class DataPolicy:
    access: str | None
    statements: tuple[PolicyStatement, ...]
    expires: datetime | None
    expires_after: str | None  # an XML duration

    @property
    def may_publish(self) -> bool:
        """False only if it keeps data to the registry and those bound by its practices."""
        recipients = {name for statement in self.statements for name in statement.recipients}
        return not recipients or not recipients <= {"ours", "same"}


@dataclass(frozen=True)
class Greeting:
    server: str | None
    time: datetime | None
    versions: tuple[str, ...]
    languages: tuple[str, ...]
    object_uris: tuple[str, ...]
    extension_uris: tuple[str, ...]
    data_policy: DataPolicy | None
    unknown: tuple[Node, ...] = ()
    warnings: tuple[str, ...] = ()

    def offers(self, uri: str) -> bool:
        return uri in map(standard_uri, (*self.object_uris, *self.extension_uris))


def read_greeting(greeting: Reader) -> Greeting:
    menu = greeting.child("svcMenu")
    policy = greeting.child("dcp")
    return Greeting(
        greeting.text("svID"),
        greeting.time("svDate"),
        menu.texts("version"),
        menu.texts("lang"),
        menu.texts("objURI"),
        tuple(uri for group in menu.children("svcExtension") for uri in group.texts("extURI")),
        _read_policy(policy) if policy else None,
        greeting.unread(),
        tuple(greeting.warnings),
    )


def _read_policy(policy: Reader) -> DataPolicy:
    expiry = policy.child("expiry")
    return DataPolicy(
        next(iter(_choices(policy, "access")), None),
        tuple(map(_read_statement, policy.children("statement"))),
        expiry.time("absolute"),
        expiry.text("relative"),
    )


def _read_statement(statement: Reader) -> PolicyStatement:
    agents = statement.child("recipient").children("ours")
    return PolicyStatement(
        _choices(statement, "purpose"),
        _choices(statement, "recipient"),
        tuple(text for agent in agents for text in agent.texts("recDesc")),
        next(iter(_choices(statement, "retention")), None),
    )


def _choices(parent: Reader, name: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(choice.name for choice in parent.child(name).children()))
