"""Naming the language or table of an international name."""

from collections.abc import Sequence

from console.epp.names import to_unicode
from console.extensions.idn.wire import LANGUAGE_URI, TABLE_URI, Language, Table
from console.i18n import tr
from console.safety.account import Account
from console.workflows.jobs.registration_parts import RegistrationPart

# A table is usually named after its language's two letters; Verisign takes three.
_LANGUAGES = {
    tr("Arabic"): ("ar", "ARA"),
    tr("Chinese"): ("zh", "CHI"),
    tr("French"): ("fr", "FRE"),
    tr("German"): ("de", "GER"),
    tr("Greek"): ("el", "GRE"),
    tr("Hebrew"): ("he", "HEB"),
    tr("Japanese"): ("ja", "JPN"),
    tr("Korean"): ("ko", "KOR"),
    tr("Polish"): ("pl", "POL"),
    tr("Portuguese"): ("pt", "POR"),
    tr("Russian"): ("ru", "RUS"),
    tr("Spanish"): ("es", "SPA"),
    tr("Swedish"): ("sv", "SWE"),
}


def language_options(account: Account) -> dict[str, str]:
    position = TABLE_URI not in account.features.services
    return {both[position]: f"{name} ({both[position]})" for name, both in _LANGUAGES.items()}


def language_of(account: Account, name: str, code: str) -> Table | Language:
    if TABLE_URI in account.features.services:
        return Table(table=code, unicode_name=to_unicode(name))
    return Language(code)


class _Languages(RegistrationPart):
    uris = (TABLE_URI, LANGUAGE_URI)
    key, question = "language", tr("Language or table")

    def options(self) -> dict[str, str]:
        return language_options(self.account)

    def needs_answer(self, name: str) -> bool:
        return name.startswith("xn--")

    async def set_aside(self, names: Sequence[str]) -> dict[str, str]:
        why = tr("It is an international name, and the job names no language or table")
        return {} if self.answer else dict.fromkeys(filter(self.needs_answer, names), why)

    def for_create(self, name: str, secret: str) -> tuple[Table | Language, ...]:
        is_told = self.answer and self.needs_answer(name)
        return (language_of(self.account, name, self.answer),) if is_told else ()


REGISTRATION_PART = _Languages
