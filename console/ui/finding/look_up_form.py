"""Looking up an object that the console does not know yet."""

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.epp.values import AuthInfo
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form
from console.ui.widgets.fields import choice, line, secret_line
from console.wording.objects import KIND_NAMES
from console.workflows.queries.objects import read
from console.workflows.user_input import name_reader


class ObjectAndCode:
    """Which object, and its transfer code."""

    def __init__(
        self, form: Form, account: Account, kinds: list[Kind], kind: Kind, name: str
    ) -> None:
        self._form, self._registry = form, account.features.registry
        self._kind = choice({item.value: KIND_NAMES[item] for item in kinds}, kind.value)
        self._name, self.code = line(to_unicode(name)), secret_line()
        self.fields = Fields()
        self.fields.add(tr("Kind"), self._kind)
        self.fields.add(tr("Name"), self._name)
        self.fields.add(tr("Transfer code"), self.code)
        self.fields.setRowVisible(0, len(kinds) > 1)
        form.add(self.fields)
        (self.code if name else self._name).setFocus()

    def value(self) -> tuple[Kind, str]:
        kind = Kind(self._kind.currentData())
        return kind, self._form.read(
            self._name, name_reader(self._registry, kind), tr("Type the name.")
        )


class LookUpForm(Form):
    def __init__(self, desk: Desk, account: Account, kind: Kind, name: str = "") -> None:
        super().__init__(desk, tr("Look up"), tr("Look up"), profile=account.profile)
        self._account = account
        self.subject = ObjectAndCode(
            self, account, list(filter(account.features.has, Kind)), kind, name
        )
        self.subject.code.setPlaceholderText(tr("Optional"))
        if account.features.dialect.takes_code_in_info:
            self.subject.fields.explain(
                tr("With its code, another registrar's object shows in full.")
            )
        else:
            self.subject.fields.setRowVisible(self.subject.code, False)

    def check(self) -> None:
        self.subject.code.setEnabled(self.subject.value()[0] is not Kind.HOST)

    async def carry_out(self) -> bool:
        code = self.subject.code.text().strip()
        auth_info = AuthInfo(code) if code else None
        await self.desk.work(read(self._account, *self.subject.value(), auth_info))
        return True
