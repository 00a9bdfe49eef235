"""Setting statuses, and putting a domain on hold."""

from PySide6.QtWidgets import QCheckBox

from console.epp.domain import Domain
from console.epp.names import to_unicode
from console.epp.objects import ObjectInfo
from console.epp.statuses import SETTABLE, status_explanation, status_name
from console.i18n import tr
from console.ui.desk import Desk
from console.ui.dialogs.base import Fields
from console.ui.dialogs.plan_form import PlanForm
from console.ui.widgets.basics import column, label, tip
from console.ui.widgets.fields import line
from console.workflows.objects import own_statuses, plan_hold, plan_statuses
from console.workflows.plans import Plan
from console.workflows.registry import Registry


class StatusesForm(PlanForm):
    def __init__(self, desk: Desk, registry: Registry, info: ObjectInfo) -> None:
        title = tr("Statuses of {name}", name=to_unicode(info.name))
        super().__init__(desk, registry, title, tr("Save"))
        self._info = info
        self._boxes = {code: QCheckBox(status_name(code)) for code in SETTABLE[info.kind]}
        for code, box in self._boxes.items():
            box.setChecked(code in info.status_codes)
            box.setToolTip(tip(code))
            meaning = label(status_explanation(code), "muted")
            meaning.setIndent(24)
            self.add(column(box, meaning, spacing=2))

    def draft(self) -> Plan:
        reasons = own_statuses(self._info)
        wanted = {code: reasons.get(code) for code, box in self._boxes.items() if box.isChecked()}
        return plan_statuses(self._info, wanted)


class HoldForm(PlanForm):
    def __init__(self, desk: Desk, registry: Registry, domain: Domain) -> None:
        title = tr("Put {name} on hold", name=to_unicode(domain.name))
        super().__init__(desk, registry, title, tr("Put on hold"), danger=True)
        self._domain = domain
        self._reason = line(placeholder=tr("For example: invoice overdue"))
        self.add_text(tr("The domain leaves the DNS: its web site and its mail stop working."))
        fields = Fields()
        fields.add(tr("Reason"), self._reason)
        self.add(fields)
        self._reason.setFocus()

    def draft(self) -> Plan:
        return plan_hold(self._domain, self._reason.text())
