"""The store's size, and dropping old queries from it."""

from functools import partial

from PySide6.QtWidgets import QSpinBox

from console.i18n import size_text, tr, tr_count
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form
from console.ui.widgets.basics import Notice, label
from console.ui.widgets.theme import Tone
from console.workflows.storage import drop_old_queries

_USUAL_DAYS = 90


async def show_storage(desk: Desk) -> None:
    await _StorageForm(desk, await desk.bridge.call(desk.workspace.database.size)).fill_in()


class _StorageForm(Form):
    waiting_text = tr("Working. A large store takes some minutes…")

    def __init__(self, desk: Desk, size: int) -> None:
        super().__init__(desk, tr("Storage"), tr("Drop old queries"), cancel=tr("Close"))
        self._size = label(size_text(size))
        self._days = QSpinBox(minimum=0, maximum=36_500, value=_USUAL_DAYS, suffix=tr(" days"))
        self._result = Notice()
        fields = Fields()
        fields.add(tr("Store"), label(desk.workspace.database.place, wrap=True))
        fields.add(tr("Size"), self._size)
        fields.add(tr("Keep queries for"), self._days)
        fields.explain(
            tr(
                "Older queries leave the journal of every profile, with the finished refreshes "
                "and checks that asked them. Changes, history, messages and the portfolio stay."
            )
        )
        self.add(fields)
        self.add(self._result)
        self.accept_button.setDefault(False)
        self.cancel_button.setDefault(True)

    async def carry_out(self) -> bool:
        workspace, call = self.desk.workspace, self.desk.bridge.call
        count = await call(partial(drop_old_queries, workspace, self._days.value()))
        self._size.setText(size_text(await call(workspace.database.size)))
        self._result.tell(tr_count("Dropped {n} query.", "Dropped {n} queries.", count), Tone.GOOD)
        self.desk.refresh_soon()
        return False
