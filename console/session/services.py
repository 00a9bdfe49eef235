"""What a login asks for: the services that both sides support."""

from collections.abc import Collection, Iterable

from console.epp.extending import extensions, live_extensions
from console.epp.greeting import Greeting
from console.epp.login import PASSWORD_LENGTHS, Login
from console.epp.namespaces import STANDARD_KINDS, standard_uri
from console.epp.national.registry import Registry
from console.epp.request import Request, build_request
from console.errors import InputError, ProtocolError
from console.i18n import tr
from console.registries.catalogue import catalogue
from console.session.settings import SessionSettings


def registry_for(settings: SessionSettings, greeting: Greeting | None) -> Registry:
    return Registry.of(
        settings.registry, greeting, settings.extra_services, settings.skipped_services
    )


def agreed_services(settings: SessionSettings, greeting: Greeting) -> list[str]:
    """With the standard ones for which the registry has its own."""
    registry = registry_for(settings, greeting)
    announced = map(standard_uri, (*greeting.object_uris, *greeting.extension_uris))
    offered = [*announced, *registry.replaced, *settings.extra_services]

    def usable(uris: Iterable[str]) -> list[str]:
        return [uri for uri in uris if uri in offered and uri not in settings.skipped_services]

    agreed = usable(kind.namespace for kind in STANDARD_KINDS)
    for extension in extensions(offered):
        agreed += usable(extension.uris)[: 1 if extension.are_versions else None]
    return list(dict.fromkeys((*agreed, *registry.services, *usable(settings.extra_services))))


def login_request(
    settings: SessionSettings, greeting: Greeting, password: str, new_password: str | None
) -> Request:
    agreed, registry = agreed_services(settings, greeting), registry_for(settings, greeting)
    catalogue().require_sound(settings.registry or registry.description.key)
    if not settings.registry:
        catalogue().require_sound_for((*greeting.object_uris, *greeting.extension_uris))
    agreed = [uri for uri in agreed if uri not in registry.replaced]
    for secret in filter(None, (password, new_password)):
        check_password_length(secret, settings.any_password_length, agreed)
    offered_objects = set(map(standard_uri, greeting.object_uris))
    objects = tuple(uri for uri in agreed if uri in offered_objects)
    if not objects:
        raise ProtocolError(
            tr("The registry offers none of the standard domain, host and contact services."),
            tr("To send frames of your own, name its services in the profile."),
        )
    language = "en" if "en" in greeting.languages else next(iter(greeting.languages), "en")
    others = tuple(uri for uri in agreed if uri not in offered_objects)
    login = Login(settings.client_id, password, objects, others, language, new_password)
    for extension in live_extensions(agreed):
        if extension.carry_long_passwords:
            login = extension.carry_long_passwords(login)
    return build_request(
        login, settings.dialect, registry, validate=not settings.any_password_length
    )


def check_password_length(password: str, any_length: bool, services: Collection[str]) -> None:
    length = len(" ".join(password.split()))
    may_be_long = any(item.carry_long_passwords for item in live_extensions(services))
    fits_extension = may_be_long and length >= PASSWORD_LENGTHS[0]
    if not (any_length or fits_extension or length in PASSWORD_LENGTHS):
        raise InputError(
            tr("EPP passwords have 6 to 16 characters; this one has {n}.", n=len(password)),
            tr(
                "If the registry wants such a password, allow any length in the profile "
                "(--any-password-length)."
            ),
        )
