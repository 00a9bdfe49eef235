"""“Test connection”: each stage in turn, for a profile that need not be saved yet."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta

from console.errors import ConsoleError
from console.i18n import day_text, tr
from console.records import dataclass
from console.safety.line import try_login
from console.session.errors import Stage, UntrustedServer
from console.session.server_certificate import ServerCertificate
from console.store.profiles import Profile
from console.workflows.profiles.connecting import find_credentials
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.workspace import Workspace

WARN_BEFORE_EXPIRY = timedelta(days=30)


@dataclass(frozen=True)
class Diagnosis:
    failure: ConsoleError | None = None
    untrusted: ServerCertificate | None = None  # for the user to look at, and perhaps to pin
    warning: str | None = None


async def diagnose(
    workspace: Workspace,
    profile: Profile,
    typed: TypedSecrets,
    report: Callable[[Stage, str], None],
) -> Diagnosis:
    settings, credentials = await find_credentials(workspace, profile, typed)

    try:
        expires = await try_login(settings, credentials, report)
    except UntrustedServer as error:
        return Diagnosis(error, error.certificate)
    except ConsoleError as error:
        return Diagnosis(error)

    return Diagnosis(warning=expiry_warning(expires))


def expiry_warning(expires: datetime | None) -> str | None:
    if expires is None or expires - datetime.now(UTC) > WARN_BEFORE_EXPIRY:
        return None
    return tr(
        "The client certificate expires on {day}. Have a new one issued, and tell the registry.",
        day=day_text(expires),
    )
