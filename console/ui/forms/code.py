"""Showing a transfer code."""

from functools import partial

from PySide6.QtGui import QFontDatabase

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.epp.statuses import TRANSFER_LOCK, forbidding_status, status_name
from console.i18n import tr
from console.safety.account import Account
from console.store.objects import StoredObject
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Dialog, Fields
from console.ui.forms.form import Form
from console.ui.forms.plan_form import confirm_and_perform, tell_result
from console.ui.widgets.basics import Notice, button
from console.ui.widgets.fields import line
from console.ui.widgets.theme import Tone
from console.workflows.objects.statuses import own_statuses, plan_statuses
from console.workflows.queries.objects import read


def copy_code(desk: Desk, code: str) -> None:
    desk.clipboard.copy_secret(code)
    desk.say(tr("Copied the transfer code; it leaves the clipboard in a minute"))


async def show_code(desk: Desk, title: str, code: str, note: str, accept: str = "") -> bool:
    """A message may hold several codes, one on each line."""
    dialog = Dialog(desk.front(), title, accept)
    _add_code(desk, dialog, code, note)
    return await dialog.ask()


class CodeForm(Form):
    """The code of an object that has just been read, and what would still stop its transfer."""

    def __init__(self, desk: Desk, account: Account, kind: Kind, name: str, code: str) -> None:
        row = desk.subject
        shown = (
            row.title if isinstance(row, StoredObject) and row.name == name else to_unicode(name)
        )
        title = tr("Transfer code of {name}", name=shown)
        super().__init__(desk, title, "", profile=account.profile, width=560)
        self._account, self._kind, self._name = account, kind, name
        note = tr(
            "Whoever has this code can take it to another registrar. The console stores no copy."
        )
        _add_code(desk, self, code, note)
        self._unlock = button(tr("Unlock"), lambda: self.attempt(self._lift_lock()))
        self._lock = Notice("", Tone.WARN, self._unlock)
        self.add(self._lock)
        self._was_locked = False

    def check(self) -> None:
        row = self._account.store.objects.row(self._kind, self._name)
        statuses = frozenset(row.statuses if row else ())
        is_locked = TRANSFER_LOCK in statuses
        self._unlock.setVisible(is_locked and not self._account.profile.read_only)
        self._was_locked |= is_locked
        said = [tr("It is still locked, so a transfer would be refused.")] if is_locked else []
        if other := forbidding_status("transfer", statuses - {TRANSFER_LOCK}):
            text = tr("Its status forbids a transfer: {status}.", status=status_name(other))
            said.append(text)
        if said or not self._was_locked:
            self._lock.tell(" ".join(said), Tone.WARN)
        else:
            self._lock.tell(tr("The transfer lock is lifted."), Tone.GOOD)

    async def _lift_lock(self) -> None:
        info = await self.desk.work(read(self._account, self._kind, self._name))
        wanted = own_statuses(info)
        if TRANSFER_LOCK in wanted:
            del wanted[TRANSFER_LOCK]
            plan = plan_statuses(info, wanted, tr("Lifted the transfer lock of {name}"))
            if done := await confirm_and_perform(self.desk, self._account, plan):
                await tell_result(self.desk, done)


def _add_code(desk: Desk, dialog: Dialog, code: str, note: str) -> None:
    fields = Fields()
    for part in code.splitlines():
        shown = line(part)
        shown.setReadOnly(True)
        shown.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        fields.add(tr("Transfer code"), shown, button(tr("Copy"), partial(copy_code, desk, part)))
    dialog.add(fields)
    dialog.add_text(note, "muted")
