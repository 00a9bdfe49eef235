"""“Test connection”, step by step."""

from PySide6.QtWidgets import QGridLayout

from console.errors import ConsoleError
from console.i18n import tr
from console.session.errors import Stage
from console.session.server_certificate import ServerCertificate
from console.store.profiles import Profile
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Dialog
from console.ui.widgets.badges import Badge
from console.ui.widgets.basics import Notice, badge_label, label, restyle
from console.ui.widgets.theme import Tone
from console.workflows.profiles.diagnosis import Diagnosis, diagnose
from console.workflows.profiles.typed_secrets import TypedSecrets

_STAGES = {
    Stage.CERTIFICATES: tr("Certificate files"),
    Stage.DNS: tr("DNS"),
    Stage.TCP: tr("TCP"),
    Stage.TLS: tr("TLS"),
    Stage.GREETING: tr("Greeting"),
    Stage.LOGIN: tr("Login"),
}


class DiagnosisDialog(Dialog):
    """Accepted when the user chooses to pin `untrusted`."""

    def __init__(self, desk: Desk, profile: Profile, typed: TypedSecrets) -> None:
        super().__init__(desk.front(), tr("Test connection"), profile=profile, width=600)
        self.untrusted: ServerCertificate | None = None
        self._desk = desk
        self._waiting = list(_STAGES)
        self._marks = {stage: badge_label(Badge(tr("Not tried"), Tone.PLAIN)) for stage in _STAGES}
        self._details = {stage: label(role="muted", wrap=True) for stage in _STAGES}
        grid = QGridLayout()
        grid.setHorizontalSpacing(16)
        grid.setColumnStretch(2, 1)
        for position, (stage, title) in enumerate(_STAGES.items()):
            self._marks[stage].setAccessibleName(title)
            for place, widget in enumerate(
                (label(title), self._marks[stage], self._details[stage])
            ):
                grid.addWidget(widget, position, place)
        self._verdict = Notice()
        self.add(grid)
        self.add(self._verdict)
        self.body.addStretch(1)
        self._mark_next(tr("Trying…"), Tone.INFO)
        desk.start(self._test(profile, typed), self)

    async def _test(self, profile: Profile, typed: TypedSecrets) -> None:
        def report(stage: Stage, found: str) -> None:
            self._desk.bridge.post(lambda: self._desk.start(self._passed(stage, found), self))

        try:
            result = await self._desk.work(diagnose(self._desk.workspace, profile, typed, report))
        except ConsoleError as error:
            self._mark_next(tr("Not tried"), Tone.PLAIN)
            self.show_error(error)
        else:
            self._conclude(result)

    async def _passed(self, stage: Stage, found: str) -> None:
        self._mark_next(tr("OK"), Tone.GOOD)
        self._details[stage].setText(found)
        self._waiting.remove(stage)
        self._mark_next(tr("Trying…"), Tone.INFO)

    def _conclude(self, result: Diagnosis) -> None:
        self._mark_next(tr("Failed"), Tone.BAD)
        if certificate := result.untrusted:
            self.untrusted = certificate
            self._verdict.tell(certificate_text(certificate), Tone.PLAIN)
            self.set_accept_text(tr("Pin this certificate"))
            self.accept_button.show()
        elif not result.failure:
            text = result.warning or tr("The connection works.")
            self._verdict.tell(text, Tone.WARN if result.warning else Tone.GOOD)
        self.show_error(result.failure)

    def _mark_next(self, text: str, tone: Tone) -> None:
        for stage in self._waiting[:1]:
            self._marks[stage].setText(text)
            restyle(self._marks[stage], "tone", tone.value)


def certificate_text(certificate: ServerCertificate) -> str:
    return "\n".join(
        (
            tr("The server showed this certificate:"),
            *certificate.facts(),
            tr("SHA-256 fingerprint:"),
            certificate.fingerprint[:48],
            certificate.fingerprint[48:],
            "",
            tr("Pin it only if the registry has given you this same fingerprint by another way."),
        )
    )
