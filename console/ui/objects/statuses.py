"""Setting statuses."""

from PySide6.QtWidgets import QCheckBox

from console.epp.names import to_unicode
from console.epp.objects import ObjectInfo
from console.epp.statuses import SETTABLE, status_explanation, status_name
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.basics import column, label, tip
from console.workflows.objects.statuses import own_statuses, plan_statuses
from console.workflows.plans.plan import Plan


class StatusesForm(PlanForm):
    def __init__(self, desk: Desk, account: Account, info: ObjectInfo) -> None:
        title = tr("Statuses of {name}", name=to_unicode(info.name))
        super().__init__(desk, account, title, tr("Save"))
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
