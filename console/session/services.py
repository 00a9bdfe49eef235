"""What a login asks for: the services that both sides support."""

from console.epp.extensions.table import EXTENSIONS
from console.epp.greeting import Greeting
from console.epp.login import PASSWORD_LENGTHS, Login
from console.epp.namespaces import Kind, standard_uri
from console.epp.request import Request, build_request
from console.errors import InputError, ProtocolError
from console.i18n import tr
from console.session.settings import SessionSettings


def agreed_services(settings: SessionSettings, greeting: Greeting) -> list[str]:
    extensions = (uri for extension in EXTENSIONS for uri in extension.uris)
    wanted = [*(kind.namespace for kind in Kind), *extensions, *settings.extra_services]
    return [
        uri
        for uri in dict.fromkeys(wanted)
        if (greeting.offers(uri) or uri in settings.extra_services)
        and uri not in settings.skipped_services
    ]


def login_request(
    settings: SessionSettings, greeting: Greeting, password: str, new_password: str | None
) -> Request:
    for secret in (password, new_password):
        if secret is not None:
            check_password_length(secret, settings.any_password_length)
    agreed = agreed_services(settings, greeting)
    offered_objects = set(map(standard_uri, greeting.object_uris))
    objects = tuple(uri for uri in agreed if uri in offered_objects)
    if not objects:
        raise ProtocolError(
            tr("The registry offers none of the standard domain, host and contact services."),
            tr("To send frames of your own, name its services in the profile."),
        )
    language = "en" if "en" in greeting.languages else next(iter(greeting.languages), "en")
    extensions = tuple(uri for uri in agreed if uri not in offered_objects)
    login = Login(settings.client_id, password, objects, extensions, language, new_password)
    return build_request(login, settings.dialect, validate=not settings.any_password_length)


def check_password_length(password: str, any_length: bool) -> None:
    if not any_length and len(" ".join(password.split())) not in PASSWORD_LENGTHS:
        raise InputError(
            tr("EPP passwords have 6 to 16 characters; this one has {n}.", n=len(password)),
            tr(
                "If the registry wants such a password, allow any length in the profile "
                "(--any-password-length)."
            ),
        )
