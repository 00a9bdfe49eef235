"""The first start."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QWidget

from console.i18n import tr
from console.ui.desk.desk import Desk
from console.ui.widgets.basics import Link, button, column, label, row
from console.ui.widgets.icons import application_icon


class Welcome(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        logo = QLabel()
        logo.setPixmap(application_icon().pixmap(64, 64))
        heading = (
            logo,
            label(tr("EPP Console"), "figure"),
            label(tr("Domains, hosts and contacts at any EPP registry"), "muted"),
        )
        for part in heading:
            part.setAlignment(Qt.AlignmentFlag.AlignCenter)
        practice = _choice(
            tr(
                "A registry that runs inside the console, with sample domains. You need no "
                "account, and nothing costs money."
            ),
            button(
                tr("Try the practice registry"), desk.actions["try-practice"].trigger, "primary"
            ),
        )
        real = _choice(
            tr(
                "Have the registry's host name, your client ID and password, and your client "
                "certificate at hand."
            ),
            button(tr("Connect to my registry"), desk.actions["new-profile"].trigger),
        )
        choices = row(None, practice, real, None, spacing=16, margins=(0, 24, 0, 8))
        shared = Link(tr("Import a colleague's profile…"), desk.actions["import-profile"].trigger)
        team = Link(tr("Join a team…"), desk.actions["join-team"].trigger)
        desk.refreshed.connect(lambda: team.setVisible(not desk.workspace.team))
        beneath = row(None, shared, team, None, spacing=24, margins=(0, 0, 0, 40))
        self.setLayout(column(None, *heading, choices, beneath, None))


def _choice(text: str, action: QWidget) -> QFrame:
    card = QFrame()
    card.setProperty("role", "card")
    card.setFixedWidth(300)
    explanation = label(text, wrap=True)
    explanation.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
    card.setLayout(column(explanation, action, spacing=16, margins=(20, 20, 20, 20)))
    return card
