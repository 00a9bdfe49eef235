"""DNSSEC records: on a new domain, and in a form of their own."""

from PySide6.QtWidgets import QCheckBox

from console.epp.domain import Domain
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.response import Response
from console.extensions.dnssec.wire import SHAPE, URI, ChangeSigning, Ds, Record, Signing, SignNew
from console.extensions.dnssec.workflows import read_records, weaknesses
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.desk.selection import fresh_response
from console.ui.forms.dialog import Fields
from console.ui.forms.parts import MORE, FormPart
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.basics import Notice, button, tip
from console.ui.widgets.fields import lines
from console.ui.widgets.theme import Tone
from console.workflows.dns.lazy import fetch_keys
from console.workflows.domains import plan_extension_update
from console.workflows.plans.plan import NothingToChange, Plan

_SHOWN_CHARACTERS = 44
_VOUCHED = tr("The current DS record vouches for them.")
_UNVOUCHED = tr(
    "They are unauthenticated: anyone on the way could have forged them, so compare them with "
    "what the DNS provider shows."
)


def _short(record: Record) -> str:
    line = record.line()
    return line if len(line) <= _SHOWN_CHARACTERS else f"{line[:_SHOWN_CHARACTERS]}…"


class _Paste:
    def __init__(
        self, form: PlanForm, fields: Fields, held: tuple[Record, ...], *, is_part: bool
    ) -> None:
        self._form = form
        self.shape: str = SHAPE.of(form.account.features.habits.extension_settings)
        if held:  # what the registry returns is what it takes
            self.shape = ("both" if held[0].key else "ds") if isinstance(held[0], Ds) else "key"
        self.text = lines(
            placeholder=tr("DS or DNSKEY lines, as dig or your DNS provider prints them"),
            height=2 if is_part else 6,
        )
        self.warning = Notice()
        fields.add(tr("DNSSEC records") if is_part else tr("Records to add"), self.text)
        fields.addRow(self.warning)

    def value(self, domain: str) -> tuple[Record, ...]:
        self.warning.tell("")
        records = self._form.read(self.text, lambda text: read_records(text, domain, self.shape))
        self.warning.tell("\n".join(weaknesses(records)), Tone.WARN)
        return records


class SigningPart(FormPart):
    uris = (URI,)
    tab = MORE

    def __init__(self, form: PlanForm, fields: Fields) -> None:
        super().__init__(form, fields)
        self._paste = _Paste(form, fields, (), is_part=True)

    def amend(self, plan: Plan) -> Plan:
        records = self._paste.value(plan.name)
        signed = tr("Sign it with {what}", what=", ".join(map(_short, records)))
        return plan.extended(SignNew(records), difference=signed) if records else plan


class _SigningForm(PlanForm):
    def __init__(self, desk: Desk, account: Account, info: Response) -> None:
        self._domain, signing = info.require(Domain), info.find(Signing)
        title = tr("DNSSEC of {name}", name=to_unicode(self._domain.name))
        super().__init__(desk, account, title, tr("Save"), width=680)
        held = signing.records if signing else ()
        self._kept = {record: QCheckBox(_short(record)) for record in held}
        fields = Fields()
        for position, (record, box) in enumerate(self._kept.items()):
            box.setChecked(True)
            box.setToolTip(tip(record.line()))
            fields.add("" if position else tr("Keep"), box)
            box.setAccessibleName(box.text())
        self._paste = _Paste(self, fields, held, is_part=False)
        self._fetched = Notice()
        self.add(fields)
        self.add(self._fetched)
        if account.profile.dns_checks:
            self.add_side_button(button(tr("Fetch from DNS"), lambda: self.attempt(self._fetch())))
        self._paste.text.setFocus()

    async def _fetch(self) -> None:
        self._fetched.tell("")
        name, text = canonical(Kind.DOMAIN, self._domain.name), self._paste.text
        takes_ds = self._paste.shape == "ds"
        offer = await self.desk.work(fetch_keys(self.account, name, takes_ds=takes_ds))
        offered = read_records("\n".join(offer.lines), name, self._paste.shape)
        if {record.line() for record in offered} <= {record.line() for record in self._kept}:
            self._fetched.tell(tr("The registry has all that the zone offers."))
            return
        for line in offer.lines:
            if line not in text.toPlainText():
                text.appendPlainText(line)
        source = tr("These are the zone's {kind} records; all its servers agree.", kind=offer.kind)
        trust, tone = (_VOUCHED, Tone.GOOD) if offer.is_vouched_for else (_UNVOUCHED, Tone.WARN)
        self._fetched.tell(f"{source} {trust}", tone)

    def draft(self) -> Plan:
        known = {record.line() for record in self._kept}
        pasted = self._paste.value(canonical(Kind.DOMAIN, self._domain.name))
        add = tuple(record for record in pasted if record.line() not in known)
        remove = tuple(record for record, box in self._kept.items() if not box.isChecked())
        if not add and not remove:
            raise NothingToChange
        if not add and len(remove) == len(self._kept):
            warning = tr(
                "This removes the last record: the domain will no longer be protected by DNSSEC."
            )
            self._paste.warning.tell(warning, Tone.BAD)
        return plan_extension_update(
            self._domain,
            ChangeSigning(add, remove),
            *(tr("Remove {what}", what=_short(record)) for record in remove),
            *(tr("Add {what}", what=_short(record)) for record in add),
        )


async def edit_signing(desk: Desk) -> None:
    await _SigningForm(desk, *await fresh_response(desk, "update")).run()


FORM_PART = SigningPart
