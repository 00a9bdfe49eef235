"""What a registry can do. Workflows and panes ask this, and never which registry it is."""

from console.epp.dialects import Dialect
from console.epp.extending import Extension, extension_settings, live_extensions
from console.epp.namespaces import STANDARD_KINDS, Kind
from console.epp.national.adapting import operation_name
from console.epp.national.registry import Registry
from console.records import dataclass
from console.safety.session_settings import session_settings
from console.session.services import agreed_services, registry_for
from console.store.greetings import ReceivedGreeting
from console.store.profiles import Profile, settings_of, with_settings

_HABITS = ("host_model", "postal_form", "code_rule", "dnssec_form")


@dataclass(frozen=True)
class Features:
    hosts: bool
    contacts: bool
    services: frozenset[str]  # the URIs of the login: an extension is live if its own is here
    dialect: Dialect
    extensions: tuple[Extension, ...]  # the live ones
    registry: Registry
    habits: Profile  # the profile, with what a suggested description adds to it

    @classmethod
    def of(cls, profile: Profile, received: ReceivedGreeting | None) -> "Features":
        settings = session_settings(profile)
        services = {kind.namespace for kind in STANDARD_KINDS} - set(settings.skipped_services)
        if received:
            services = set(agreed_services(settings, received.greeting))
        registry = registry_for(settings, received.greeting if received else None)
        habits = profile if profile.registry else _with_habits(profile, registry)
        return cls(
            habits.host_model == "objects"
            or (Kind.HOST.namespace in services and habits.host_model == "auto"),
            Kind.CONTACT.namespace in services,
            frozenset(services),
            settings.dialect,
            tuple(live_extensions(services)),
            registry,
            habits,
        )

    def has_verb(self, verb: str) -> bool:
        return any(verb in extension.verbs for extension in self.extensions)

    def has(self, kind: Kind) -> bool:
        if kind.is_set:
            return kind in self.registry.description.replaces
        return {Kind.HOST: self.hosts, Kind.CONTACT: self.contacts}.get(kind, True)

    def offers(self, operation: str, kind: Kind = Kind.DOMAIN) -> bool:
        if kind.is_set and operation in ("statuses", "transfer-query"):
            return False
        return self.registry.absence(operation_name(kind, operation)) is None


def _with_habits(profile: Profile, registry: Registry) -> Profile:
    """Choosing a description fills these in. A suggested one stands in where nothing was set."""
    if not registry.is_described:
        return profile
    blank = settings_of(Profile("", "", "")) | {
        item.key: item.default for item in extension_settings()
    }
    own = blank | settings_of(profile)
    habits = registry.description.profile.items()
    return with_settings(
        profile,
        {key: value for key, value in habits if key in _HABITS and own.get(key) == blank.get(key)},
    )
