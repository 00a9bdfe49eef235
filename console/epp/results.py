"""The result codes of RFC 5730 section 3, in plain words."""

import re
from enum import IntEnum

from console.epp.request import Request
from console.epp.response import Response
from console.errors import ConsoleError
from console.i18n import tr


class Code(IntEnum):
    """The codes that the console acts on."""

    PENDING = 1001
    QUEUE_EMPTY = 1300
    MESSAGE_WAITING = 1301
    SESSION_ENDED = 1500
    USE_ERROR = 2002
    BILLING_FAILURE = 2104
    BAD_LOGIN = 2200
    NOT_AUTHORISED = 2201
    BAD_CODE = 2202
    NO_TRANSFER_PENDING = 2301
    NOT_FOUND = 2303
    IN_USE = 2305
    FAILED = 2400
    FAILED_AND_CLOSING = 2500
    BAD_LOGIN_AND_CLOSING = 2501
    LIMIT_EXCEEDED = 2502  # of sessions, by the RFC; at some registries, of commands


_ASK_SUPPORT = tr("Send the exchange from the XML inspector to the registry's support.")
_CORRECT_IT = tr("Correct the value that the registry names, then try again.")
_CHECK_SERVICES = tr("The Registry page lists what this registry offers.")
_CHECK_LOGIN = tr("Check the client ID and the password. Repeated tries can lock the account.")

# code: (what it means, what to do)
_CODES = {
    1000: (tr("Done."), ""),
    1001: (tr("Accepted; the registry will finish it later."), ""),
    1300: (tr("No messages are waiting."), ""),
    1301: (tr("A message is waiting."), ""),
    1500: (tr("Logged out."), ""),
    2000: (tr("The registry does not know this command."), _CHECK_SERVICES),
    2001: (tr("The registry could not read the command."), _ASK_SUPPORT),
    2002: (tr("The command is not allowed at this point of the session."), _ASK_SUPPORT),
    2003: (tr("A required value is missing."), tr("Add it, then try again.")),
    2004: (tr("A value is out of range."), _CORRECT_IT),
    2005: (tr("A value is not in the right form."), _CORRECT_IT),
    2100: (tr("The registry does not speak this version of EPP."), _CHECK_SERVICES),
    2101: (tr("The registry does not offer this command."), _CHECK_SERVICES),
    2102: (tr("The registry does not offer this option."), _CHECK_SERVICES),
    2103: (tr("The registry does not offer this extension."), _CHECK_SERVICES),
    2104: (tr("The registry could not charge the account."), tr("Check the balance there.")),
    2105: (tr("It cannot be renewed."), tr("Check the registry's renewal rules.")),
    2106: (tr("It cannot be transferred."), tr("Check the registry's transfer rules.")),
    2200: (tr("The credentials were not accepted."), _CHECK_LOGIN),
    2201: (tr("This account may not do that."), tr("Check which registrar holds the object.")),
    2202: (tr("The transfer code is wrong."), tr("Ask the holder for the current code.")),
    2300: (tr("A transfer is already under way."), tr("Answer it, or wait for it to end.")),
    2301: (tr("No transfer is under way."), tr("Refresh to see how it ended.")),
    2302: (tr("It already exists."), tr("Choose another name.")),
    2303: (tr("It does not exist at the registry."), tr("Check the spelling.")),
    2304: (tr("A status forbids this."), tr("Refresh, then look at the statuses.")),
    2305: (tr("Other objects depend on it."), tr("Remove those links first.")),
    2306: (tr("A value is against the registry's rules."), _CORRECT_IT),
    2307: (tr("The registry does not offer this kind of object."), _CHECK_SERVICES),
    2308: (tr("It is against the registry's data policy."), _CHECK_SERVICES),
    2400: (tr("The registry had an internal fault."), tr("Try again later.")),
    2500: (tr("The registry had a fault and hung up."), tr("Try again later.")),
    2501: (tr("The login was refused, and the registry hung up."), _CHECK_LOGIN),
    2502: (
        tr("The account has too many sessions open."),
        tr("Close one of the registrar's other connections, then connect again."),
    ),
}


def meaning(code: int) -> str:
    return _CODES[code][0] if code in _CODES else tr("Result {code}.", code=code)


_ABOUT_ACCOUNT_OR_MOMENT = (
    Code.USE_ERROR,
    Code.BILLING_FAILURE,
    Code.BAD_LOGIN,
    Code.FAILED_AND_CLOSING,
    Code.BAD_LOGIN_AND_CLOSING,
)
_ABOUT_SERVICES = (2100, 2101, 2102, 2103, 2307)
_SLOW_DOWN = re.compile(
    r"too many (requests|commands|queries)|rate.?limit|slow down|throttl", re.IGNORECASE
)
_BLAMES_SERVICE = re.compile(r"extension|(ext|obj)URI|urn:|namespace", re.IGNORECASE)


def says_slow_down(response: Response) -> bool:
    if response.succeeded or response.code in (Code.BAD_LOGIN, Code.BAD_LOGIN_AND_CLOSING):
        return False
    # Not the values that it quotes: a domain may be called rate-limit.example.
    said = " ".join(result.message or "" for result in response.results)
    return response.code == Code.LIMIT_EXCEEDED or bool(
        _SLOW_DOWN.search(re.sub(r"\S+\.\w\S*", "", said))
    )


def _blames_service(said: str) -> bool:
    """Not where it only quotes the login, or says that a long password needs an extension."""
    return bool(_BLAMES_SERVICE.search(said)) and not re.search("password|</", said, re.IGNORECASE)


def _meaning_and_advice(request: Request, response: Response) -> tuple[str, str]:
    """A code means what the command lets it mean."""
    code, intent = response.code, request.intent
    if intent.logs_in:
        if code in _ABOUT_SERVICES or _blames_service(response.explanation()):
            return tr("The registry refused a service that the login asked for."), tr(
                "Put its URI under “Never log in with” on the profile's Advanced tab "
                "(--skip-service); the login's frame in the journal lists them."
            )
        if code in (Code.NOT_AUTHORISED, Code.BAD_CODE):
            return _CODES[Code.BAD_LOGIN]
    elif says_slow_down(response):
        return tr("The registry asks us to slow down."), tr(
            "Try again later, or lower the profile's commands a second (--rate)."
        )
    elif code == Code.BAD_CODE and intent.verb in ("create", "update"):
        return tr("The registry did not accept the code or token that goes with it."), _CORRECT_IT
    elif code == Code.BAD_CODE and not any(request.masked.secrets):
        return tr("The registry wants the transfer code, and none was sent."), tr(
            "If another registrar holds it, ask the holder for the code."
        )
    elif code == Code.NOT_FOUND and intent.verb == "create":
        return tr("Something that it needs does not exist at the registry."), tr(
            "Create the contact, host or parent domain that the registry names first."
        )
    elif code == Code.NOT_FOUND and intent.verb == "update":
        return tr("It, or something that the change names, does not exist at the registry."), tr(
            "Refresh it, and check its contacts and hosts."
        )
    return meaning(code), _CODES[code][1] if code in _CODES else _ASK_SUPPORT


class Refused(ConsoleError):
    """The registry answered, and the answer is no."""

    def __init__(
        self, what: str, request: Request, response: Response, entry_id: int | None
    ) -> None:
        self.response = response
        self.code = response.code
        means, advice = _meaning_and_advice(request, response)
        message = tr(
            "{what}: {meaning} The registry said: “{said}” ({code}).",
            what=what,
            meaning=means,
            said=response.explanation(),
            code=response.sent_code,
        )
        super().__init__(message, advice, entry_id=entry_id)

    @property
    def is_about_object(self) -> bool:
        """Not about the account or the moment, so that another name may fare better."""
        return self.code not in _ABOUT_ACCOUNT_OR_MOMENT and not says_slow_down(self.response)
