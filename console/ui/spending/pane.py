"""The Spending pane."""

from console.i18n import tr
from console.ui.desk.desk import Desk
from console.ui.panes.pane import Pane


class SpendingPane(Pane):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, "spending", tr("Spending"))
