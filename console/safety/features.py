"""What a registry can do. Workflows and panes ask this, and never which registry it is."""

from dataclasses import dataclass

from console.epp.dialects import Dialect
from console.epp.extending import Extension, live_extensions
from console.epp.namespaces import Kind
from console.safety.session_settings import session_settings
from console.session.services import agreed_services
from console.store.greetings import ReceivedGreeting
from console.store.profiles import Profile


@dataclass(frozen=True)
class Features:
    hosts: bool
    contacts: bool
    services: frozenset[str]  # the URIs of the login: an extension is live if its own is here
    dialect: Dialect
    extensions: tuple[Extension, ...]  # the live ones

    @classmethod
    def of(cls, profile: Profile, received: ReceivedGreeting | None) -> "Features":
        settings = session_settings(profile)
        services = {kind.namespace for kind in Kind} - set(settings.skipped_services)
        if received:
            services = set(agreed_services(settings, received.greeting))
        return cls(
            Kind.HOST.namespace in services or profile.host_model == "objects",
            Kind.CONTACT.namespace in services,
            frozenset(services),
            settings.dialect,
            tuple(live_extensions(services)),
        )

    def has_verb(self, verb: str) -> bool:
        return any(verb in extension.verbs for extension in self.extensions)

    def has(self, kind: Kind) -> bool:
        return {Kind.HOST: self.hosts, Kind.CONTACT: self.contacts}.get(kind, True)
