"""Allocation tokens in a bulk registration."""

from console.extensions.allocation.wire import URI, Token
from console.i18n import tr
from console.workflows.jobs.registration_parts import RegistrationPart


class _Tokens(RegistrationPart):
    uris = (URI,)
    secret_offer = tr("Allocation tokens follow the names")

    def for_check(self, secret: str) -> tuple[Token, ...]:
        return (Token(token=secret),) if secret else ()

    def for_create(self, name: str, secret: str) -> tuple[Token, ...]:
        return self.for_check(secret)


REGISTRATION_PART = _Tokens
