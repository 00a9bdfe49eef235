"""Registering, editing, renewing and holding a domain."""

from datetime import date, datetime

from PySide6.QtCore import QDate, QTimer
from PySide6.QtWidgets import QCheckBox, QDateEdit

from console.epp.domain import Domain
from console.epp.names import both_forms, to_unicode
from console.epp.namespaces import Kind
from console.epp.results import Refused
from console.epp.values import Period
from console.errors import ConsoleError, InputError
from console.i18n import ago_text, day_text, tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.domains.fields import DomainFields
from console.ui.forms.confirm import confirm
from console.ui.forms.dialog import Fields
from console.ui.forms.parts import Occasion
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.basics import Notice, button, holding, label, named, restyle, row
from console.ui.widgets.fields import PeriodField, line, secret_line
from console.ui.widgets.theme import Tone
from console.wording.objects import script_warning
from console.wording.times import day_and_distance
from console.workflows import domains, user_input
from console.workflows.domains import DomainState, Registration
from console.workflows.objects.codes import first_code
from console.workflows.objects.statuses import plan_hold
from console.workflows.plans.plan import Plan
from console.workflows.queries.availability import CheckedName, check

_CHECK_AFTER_MS = 350


class RegisterForm(PlanForm):
    def __init__(self, desk: Desk, account: Account, name: str = "") -> None:
        width = 960 if account.features.contacts else 620
        super().__init__(desk, account, tr("Register a domain"), tr("Register"), width=width)
        self.occasion = Occasion(Kind.DOMAIN, "create")
        self._name = line(to_unicode(name), "name.example")
        self._verdict = label(role="muted", wrap=True)
        self._answers: dict[tuple[str, object], CheckedName] = {}
        self._period = PeriodField(allowed=account.features.registry.periods("create"))
        self._code = secret_line(
            first_code(account.features.habits), tr("None until a transfer is due")
        )
        fields = self.main_fields = Fields()
        # Side by side, so that the price is in view on a small screen.
        second = Fields() if account.features.contacts else fields
        fields.add(tr("Domain name"), self._name)
        fields.add("", self._verdict)
        fields.add(tr("Register for"), self._period)
        self._wanted = DomainFields(self, fields, DomainState(), second)
        if account.features.registry.description.domain.has_code:
            copy = button(tr("Copy"), lambda: desk.clipboard.copy_secret(self._code.text()))
            second.add(tr("Transfer code"), self._code, copy)
        halves = row(spacing=28)
        self.add(halves)
        for half in dict.fromkeys((fields, second)):
            halves.addWidget(holding(half), 1)
        self._typing = QTimer(self, singleShot=True, interval=_CHECK_AFTER_MS)
        self._typing.timeout.connect(lambda: desk.start(self._ask_availability(), self))
        self._name.setFocus()

    def draft(self) -> Plan:
        return domains.draft_registration(self.account, self._order())

    async def plan(self) -> Plan:
        return await self.desk.work(domains.plan_registration(self.account, self._order()))

    def typed_name(self) -> str:
        try:
            return user_input.domain_name(self._name.text())
        except InputError:
            return ""

    def _order(self) -> Registration:
        self._verdict.setText("")
        name = self.read(self._name, user_input.domain_name, tr("Type the name to register."))
        extra = self.check_extensions()
        if (name, extra) not in self._answers:
            self._typing.start()
        answer, warning = self._answers.get((name, extra)), script_warning(name)
        verdict = tr("{name} is available.") if answer and answer.available else "{name}"
        self._verdict.setText(f"{verdict.format(name=both_forms(name))} {warning}".strip())
        is_good = bool(answer and answer.available)
        restyle(self._verdict, "ink", "warn" if warning else "good" if is_good else "")
        if answer and answer.failure:
            # Shown, and asked again on sending: the refusal may have been for the moment.
            self._verdict.setText(str(answer.failure))
            restyle(self._verdict, "ink", "bad")
        elif answer:
            with self.blaming(self._name):
                answer.require_available()
        period = self._period.value() or Period(1)
        self._wanted.require_roles()
        return Registration(name, period, self._wanted.value(), self._code.text().strip(), extra)

    async def _ask_availability(self) -> None:
        try:
            name, extra = user_input.domain_name(self._name.text()), self.check_extensions()
            found = await self.desk.bridge.run(check(self.account, Kind.DOMAIN, [name], extra))
            self._answers[name, extra] = found[name]
        except Refused as refusal:
            self._answers[name, extra] = CheckedName(name, failure=refusal)
        except ConsoleError:
            return  # the same check runs again, with its error shown, before anything is sent
        self.recheck()


class EditDomainForm(PlanForm):
    def __init__(self, desk: Desk, account: Account, domain: Domain) -> None:
        title = tr("Edit {name}", name=to_unicode(domain.name))
        super().__init__(desk, account, title, tr("Save"), width=620)
        self.occasion = Occasion(Kind.DOMAIN, "update")
        self._domain = self.edited = domain
        fields = Fields()
        self._wanted = DomainFields(self, fields, DomainState.of(domain))
        self.add(fields)

    def draft(self) -> Plan:
        return domains.draft_edit(self.account, self._domain, self._wanted.value())

    async def plan(self) -> Plan:
        wanted = self._wanted.value()
        return await self.desk.work(domains.plan_edit(self.account, self._domain, wanted))


class RenewForm(PlanForm):
    def __init__(
        self, desk: Desk, account: Account, domain: Domain, lately: datetime | None
    ) -> None:
        """`lately` is when it was renewed, if in the last days."""
        title = tr("Renew {name}", name=to_unicode(domain.name))
        super().__init__(desk, account, title, tr("Renew"))
        self.occasion = Occasion(Kind.DOMAIN, "renew")
        self._domain = domain
        self._period = PeriodField(allowed=account.features.registry.periods("renew"))
        self._new_expiry = label(role="heading")
        expires = domain.expires or account.now()
        self._quoted = named(
            QDateEdit(QDate(expires.year, expires.month, expires.day)), tr("Date to quote")
        )
        self._quoted.setDisplayFormat("yyyy-MM-dd")
        self._override = QCheckBox(tr("The registry expects another expiry date"))
        now = day_and_distance(expires, account.now()) if domain.expires else tr("Not given")
        fields = Fields()
        fields.add(tr("Current expiry"), label(now))
        fields.add(tr("Renew for"), self._period)
        fields.add(tr("New expiry"), self._new_expiry)
        # Only where the registry's day is in doubt: it writes a zone offset, or no date at all.
        if domain.expires is None or domain.expires.utcoffset():
            fields.add("", self._override, self._quoted)
        self.add(fields)
        if said := account.features.registry.description.renewal.help:
            self.add(Notice(said))
        self._again = ""
        if lately:
            self._again = tr("It was renewed {when}.", when=ago_text(lately))
            self.add(Notice(self._again, Tone.WARN))
        self._period.setFocus()

    async def is_meant(self) -> bool:
        text = tr("{renewed} This is a second renewal, and is paid for too.", renewed=self._again)
        title = tr("Renew {name} again?", name=to_unicode(self._domain.name))
        return not self._again or await confirm(self.desk, title, text, tr("Renew again"))

    def draft(self) -> Plan:
        period, expires = self._period.value() or Period(1), self._domain.expires
        moves = self.account.features.registry.description.renewal.moves_expiry
        known = moves and expires and expires.year < 9900
        self._new_expiry.setText(day_text(period.after(expires)) if expires and known else "")
        self._quoted.setEnabled(self._override.isChecked())
        day = self._quoted.date()
        quoted = date(day.year(), day.month(), day.day()) if self._override.isChecked() else None
        return domains.plan_renewal(self._domain, period, quoted)


class HoldForm(PlanForm):
    def __init__(self, desk: Desk, account: Account, domain: Domain) -> None:
        title = tr("Put {name} on hold", name=to_unicode(domain.name))
        super().__init__(desk, account, title, tr("Put on hold"), danger=True)
        self._domain = domain
        self._reason = line(placeholder=tr("For example: invoice overdue"))
        self.add_text(tr("The domain leaves the DNS: its web site and its mail stop working."))
        fields = Fields()
        fields.add(tr("Reason"), self._reason)
        self.add(fields)
        self._reason.setFocus()

    def draft(self) -> Plan:
        return plan_hold(self._domain, self._reason.text())
