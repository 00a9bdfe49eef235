"""The result codes of RFC 5730 section 3, in plain words."""

from enum import IntEnum

from console.epp.response import Response
from console.errors import ConsoleError
from console.i18n import tr


class Code(IntEnum):
    """The codes that the console acts on."""

    PENDING = 1001
    QUEUE_EMPTY = 1300
    SESSION_ENDED = 1500
    USE_ERROR = 2002
    BILLING_FAILURE = 2104
    BAD_LOGIN = 2200
    NOT_AUTHORISED = 2201
    NO_TRANSFER_PENDING = 2301
    NOT_FOUND = 2303
    IN_USE = 2305
    FAILED = 2400
    FAILED_AND_CLOSING = 2500
    BAD_LOGIN_AND_CLOSING = 2501
    TOO_MANY_SESSIONS = 2502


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


class Refused(ConsoleError):
    """The registry answered, and the answer is no."""

    def __init__(self, what: str, response: Response, entry_id: int | None) -> None:
        self.response = response
        self.code = response.code
        message = tr(
            "{what}: {meaning} The registry said: “{said}” ({code}).",
            what=what,
            meaning=meaning(self.code),
            said=response.explanation(),
            code=response.sent_code,
        )
        advice = _CODES[self.code][1] if self.code in _CODES else _ASK_SUPPORT
        super().__init__(message, advice, entry_id=entry_id)
