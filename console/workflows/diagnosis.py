"""“Test connection”: each stage in turn, for a profile that need not be saved yet."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from console.epp.request import Request
from console.errors import ConsoleError
from console.i18n import day_text, tr
from console.session.errors import Stage, UntrustedServer
from console.session.exchange import Answer
from console.session.server_certificate import ServerCertificate
from console.session.session import Session
from console.store.profiles import Profile
from console.workflows.connecting import Typed, find_credentials
from console.workflows.workspace import Workspace

WARN_BEFORE_EXPIRY = timedelta(days=30)


@dataclass(frozen=True)
class Diagnosis:
    failure: ConsoleError | None = None
    untrusted: ServerCertificate | None = None  # for the user to look at, and perhaps to pin
    warning: str | None = None


class _Unrecorded:
    """An unsaved profile has no journal, and a test sends nothing but a login and a logout."""

    def begin(self, request: Request | None) -> int:
        return 0

    def answered(self, request: Request | None, answer: Answer) -> None:
        pass

    def lost(self, request: Request | None, entry_id: int, why: str, frame: str) -> None:
        pass


async def diagnose(
    workspace: Workspace, profile: Profile, typed: Typed, report: Callable[[Stage, str], None]
) -> Diagnosis:
    settings, credentials = await find_credentials(workspace, profile, typed)
    session = Session(settings, credentials, _Unrecorded(), lambda state: None)
    try:
        await session.open(report=report)
    except UntrustedServer as error:
        return Diagnosis(error, error.certificate)
    except ConsoleError as error:
        return Diagnosis(error)
    await session.close()
    return Diagnosis(warning=expiry_warning(session.certificate_expires))


def expiry_warning(expires: datetime | None) -> str | None:
    if expires is None or expires - datetime.now(UTC) > WARN_BEFORE_EXPIRY:
        return None
    return tr(
        "The client certificate expires on {day}. Have a new one issued, and tell the registry.",
        day=day_text(expires),
    )
