"""What the registry says of itself, and how this profile reaches it."""

from collections.abc import Callable

from console.epp.greeting import DataPolicy
from console.epp.namespaces import standard_uri
from console.i18n import day_text, moment_text, span_text, tr
from console.safety.account import Account
from console.store.greetings import ReceivedGreeting
from console.ui.desk.desk import Desk
from console.ui.panes.pane import Pane
from console.ui.widgets.badges import Badge
from console.ui.widgets.basics import ActionButton, column, label, row
from console.ui.widgets.sheet import Fact, Section, SheetView, section
from console.ui.widgets.theme import Tone
from console.wording.registries import describe_evidence
from console.wording.times import utc_text
from console.workflows.profiles.diagnosis import expiry_warning

_NOTABLE_SKEW_SECONDS = 60
# RFC 5730 section 2.4, by the element that each word stands under.
_ACCESS = {
    "all": tr("All data can be seen by whom it concerns"),
    "none": tr("No access is given"),
    "null": tr("No data is kept"),
    "personal": tr("Data about people and organisations can be seen"),
    "personalAndOther": tr("Data about people and organisations, and other data, can be seen"),
    "other": tr("Data that is not personal can be seen"),
}
_PURPOSES = {
    "admin": tr("administration"),
    "contact": tr("marketing"),
    "prov": tr("provisioning"),
    "other": tr("other purposes"),
}
_RECIPIENTS = {
    "ours": tr("the registry and its agents"),
    "same": tr("others with the same practices"),
    "other": tr("others with unknown practices"),
    "unrelated": tr("unrelated third parties"),
    "public": tr("the public"),
}
_RETENTIONS = {
    "none": tr("not kept"),
    "stated": tr("kept as long as the purpose needs"),
    "business": tr("kept by business practice"),
    "legal": tr("kept as the law requires"),
    "indefinite": tr("kept indefinitely"),
}


class RegistryPane(Pane):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, "registry", tr("Registry"))
        self._sheet = SheetView(self.title, self.follow)
        keys = ("test-connection", "change-password", "edit-profile")
        buttons = (ActionButton(desk.actions[key]) for key in keys)
        top = row(label(self.title, "title"), None, *buttons, margins=(16, 14, 16, 0))
        self.setLayout(column(top, self._sheet, spacing=0))

    def reader(self, account: Account) -> Callable[[], tuple[Section, ...]]:
        return lambda: (
            _connection(account),
            _description(account),
            *_greeting(account, account.recorder.latest_greeting),
        )

    def present(self, loaded: tuple[Section, ...]) -> None:
        self._sheet.show_sections(loaded)


def _connection(account: Account) -> Section:
    profile, expires = account.profile, account.line.certificate_expires
    warning = expiry_warning(expires)
    validity = tr("Valid until {day}", day=day_text(expires)) if expires else ""
    address = tr("{host} port {port}", host=profile.host, port=profile.port)
    return section(
        tr("Connection"),
        Fact(
            tr("Address"), tr("Inside this console, on loopback") if profile.practice else address
        ),
        Fact(tr("Client ID"), profile.client_id),
        Fact(tr("Client certificate"), warning or validity, ink=Tone.WARN if warning else None),
        Fact(tr("Last failure"), str(account.line.failure or ""), ink=Tone.BAD),
    )


def _description(account: Account) -> Section:
    registry = account.features.registry
    if not registry.is_described:
        return section("")
    name = registry.description.name
    how = name if account.profile.registry else tr("{name}, as the greeting suggests", name=name)
    return section(
        tr("Description"),
        Fact(tr("Works by"), how),
        Fact(tr("Evidence"), describe_evidence(registry.description), ink=Tone.WARN),
        *(
            Fact(tr("Differs"), says)
            for says in dict.fromkeys(item.says for item in registry.description.absent.values())
        ),
    )


def _greeting(account: Account, received: ReceivedGreeting | None) -> tuple[Section, ...]:
    if received is None:
        return (
            section(tr("Greeting"), empty=tr("Connect, and the registry introduces itself here.")),
        )
    greeting = received.greeting
    used = account.features.services

    def service(uri: str) -> Fact:
        in_use = standard_uri(uri) in used
        return Fact(
            Badge(tr("In use"), Tone.GOOD) if in_use else Badge(tr("Not used"), Tone.PLAIN), uri
        )

    return (
        section(
            tr("Greeting"),
            Fact(tr("Server"), greeting.server or ""),
            Fact(tr("Received"), moment_text(received.received), utc_text(received.received)),
            _skew(received),
            Fact(tr("EPP version"), ", ".join(greeting.versions)),
            Fact(tr("Languages"), ", ".join(greeting.languages)),
        ),
        section(tr("Services"), *map(service, greeting.object_uris)),
        section(tr("Extensions"), *map(service, greeting.extension_uris), empty=tr("None")),
        section(tr("Data policy"), *_policy(greeting.data_policy), empty=tr("None given")),
    )


def _skew(received: ReceivedGreeting) -> Fact:
    seconds = round(received.clock_skew.total_seconds())
    if abs(seconds) <= 2:
        return Fact(tr("Clock skew"), tr("None: its clock agrees with this computer's"))
    template = (
        tr("{span} ahead of this computer") if seconds > 0 else tr("{span} behind this computer")
    )
    ink = Tone.WARN if abs(seconds) > _NOTABLE_SKEW_SECONDS else None
    return Fact(tr("Clock skew"), template.format(span=span_text(abs(seconds))), ink=ink)


def _policy(policy: DataPolicy | None) -> list[Fact]:
    if policy is None:
        return []
    facts = [Fact(tr("Access"), _ACCESS.get(policy.access or "", policy.access or ""))]
    for statement in policy.statements:
        recipients = (
            *(_RECIPIENTS.get(item, item) for item in statement.recipients),
            *statement.recipient_descriptions,
        )
        text = tr(
            "Used for {purposes}; given to {recipients}; {retention}",
            purposes=", ".join(_PURPOSES.get(item, item) for item in statement.purposes),
            recipients=", ".join(recipients),
            retention=_RETENTIONS.get(statement.retention or "", statement.retention or ""),
        )
        facts.append(Fact(tr("Statement"), text))
    until = day_text(policy.expires) if policy.expires else policy.expires_after
    return [*facts, Fact(tr("Policy expires"), until or "")]
