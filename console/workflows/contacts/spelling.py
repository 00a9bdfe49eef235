"""One address in any script, and the postal forms in which a registry gets it."""

from collections.abc import Collection
from enum import Enum, auto

from anyascii import anyascii

from console.errors import InputError
from console.i18n import tr
from console.records import dataclass
from console.safety.account import Account
from console.workflows.user_input import tidy


class Ascii(Enum):
    """What becomes of the international form."""

    SAME = auto()  # the address is plain ASCII, and goes as that form
    UNWANTED = auto()
    OPTIONAL = auto()  # beside the local form
    BESIDE = auto()
    INSTEAD = auto()  # the registry has no local form


def ascii_role(account: Account, held: Collection[str], *, is_ascii: bool) -> Ascii:
    """A form that the contact has stays, whatever the profile says: EPP cannot remove one."""
    allowed = account.features.habits.postal_form
    is_needed = account.features.dialect.needs_ascii_postal_form
    if "loc" in held:
        if "int" in held or is_needed:
            return Ascii.BESIDE
        return Ascii.OPTIONAL if allowed in ("both", "int") else Ascii.UNWANTED
    is_needed = is_needed or "int" in held or allowed == "int"
    if is_ascii:
        return Ascii.SAME if is_needed or allowed != "loc" else Ascii.UNWANTED
    if is_needed:
        return Ascii.INSTEAD if allowed in ("int", "either") else Ascii.BESIDE
    return Ascii.OPTIONAL if allowed == "both" else Ascii.UNWANTED


def in_ascii(text: str) -> str:
    return "\n".join(tidy(anyascii(line)) for line in text.splitlines())


def plain_ascii(text: str) -> str:
    if not text.isascii():
        raise InputError(tr("This spelling takes plain ASCII, which “{text}” is not.", text=text))
    return text


@dataclass(frozen=True)
class Spelling:
    """The ASCII that a person gave for `of`."""

    of: str
    chosen: str

    def for_text(self, text: str) -> str:
        """It stays. But where the two were one text, other plain ASCII is its own spelling."""
        return text if self.of == self.chosen and text.isascii() else self.chosen

    def fits(self, text: str) -> bool:
        return tidy(text) == tidy(self.of) or tidy(in_ascii(text)) == tidy(self.for_text(text))
