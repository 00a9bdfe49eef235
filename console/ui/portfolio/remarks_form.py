"""Editing a domain's note, tags and imported fields, which someone else may be editing too."""

from functools import partial

from PySide6.QtWidgets import QLineEdit

from console.i18n import tr
from console.safety.account import Account
from console.store.objects import StoredObject
from console.store.remarks import Remarks
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form
from console.ui.widgets.basics import Notice
from console.ui.widgets.fields import line, lines
from console.ui.widgets.theme import Tone
from console.workflows import user_input


class RemarksForm(Form):
    waiting_text = tr("Saving…")

    def __init__(self, desk: Desk, account: Account, stored: StoredObject) -> None:
        super().__init__(desk, tr("Note on {name}", name=stored.title), tr("Save"))
        self._account, self._name, self._seen = account, stored.name, stored.remarks
        self._note, self._tags = lines(height=4), line(placeholder=tr("Separated by commas"))
        self._cells: dict[str, QLineEdit] = {heading: line() for heading, _ in self._seen.fields}
        self._clash, fields = Notice(), Fields()
        fields.add(tr("Note"), self._note)
        fields.add(tr("Tags"), self._tags)
        for heading, cell in self._cells.items():
            fields.add(heading, cell)
        fields.explain(
            tr("Your team sees them. The registry never does.")
            if account.store.database.is_shared
            else tr("They stay on this computer. The registry never sees them.")
        )
        self.add(fields)
        self.add(self._clash)
        self._show(self._seen)
        self._note.setFocus()

    async def carry_out(self) -> bool:
        typed, objects = self._typed(), self._account.store.objects
        held = await self.desk.bridge.call(
            partial(objects.set_remarks, self._name, typed, self._seen)
        )
        self.desk.refresh_soon()
        if held is None:
            return True
        self._show(held.with_edits(self._seen, typed))
        self._seen = held
        text = tr(
            "Someone changed this meanwhile. Their changes now stand here with yours: look, "
            "and save again."
        )
        self._clash.tell(text, Tone.WARN)
        return False

    def _show(self, remarks: Remarks) -> None:
        self._shown = remarks
        self._note.setPlainText(remarks.note)
        self._tags.setText(", ".join(remarks.tags))
        for heading, cell in self._cells.items():
            cell.setText(remarks.field(heading))

    def _typed(self) -> Remarks:
        edited = {
            name: cell.text().strip() for name, cell in self._cells.items() if cell.isModified()
        }
        fields = (dict(self._shown.fields) | edited).items()
        remarks = user_input.remarks(self._note.toPlainText(), self._tags.text())
        return remarks._replace(
            fields=tuple((heading, value) for heading, value in fields if value)
        )
