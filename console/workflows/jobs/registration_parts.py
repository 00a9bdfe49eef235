"""What extensions add to a bulk registration: each declares it in its `workflows.py`."""

from collections.abc import Mapping, Sequence

from console.epp.command import CommandExtension
from console.extension_loader import declared
from console.safety.account import Account


class RegistrationPart:
    uris: tuple[str, ...] = ()
    # It may ask one question for the whole job. The answer is stored under `key`.
    key = question = ""
    # Or it may take a secret for each name, which the keyring keeps. This offers that.
    secret_offer = ""

    def __init__(self, account: Account, answers: Mapping[str, str]) -> None:
        self.account = account
        self.answer = answers.get(self.key, "")

    def options(self) -> Mapping[str, str]:
        """The usual answers, with their titles."""
        return {}

    def needs_answer(self, name: str) -> bool:
        return False

    async def set_aside(self, names: Sequence[str]) -> Mapping[str, str]:
        """Those of these free names that a job cannot register, each with the reason."""
        return {}

    def for_check(self, secret: str) -> tuple[CommandExtension, ...]:
        return ()

    def for_create(self, name: str, secret: str) -> tuple[CommandExtension, ...]:
        return ()


def live_parts(account: Account, answers: Mapping[str, str]) -> list[RegistrationPart]:
    services = account.features.services
    parts = declared("workflows", "REGISTRATION_PART", services)
    return [part(account, answers) for part in parts if any(uri in services for uri in part.uris)]
