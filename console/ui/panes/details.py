"""The side panel: a title, the selection's main actions, and its facts."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QPushButton, QStackedWidget

from console.epp.response import Response
from console.i18n import tr
from console.records import dataclass
from console.ui.desk.desk import Desk
from console.ui.desk.menus import fill_menu, is_filled
from console.ui.widgets.basics import ActionButton, Notice, column, empty_out, holding, label, row
from console.ui.widgets.places import Place
from console.ui.widgets.sheet import Fact, Section, SheetView, section
from console.ui.widgets.theme import Tone


@dataclass(frozen=True)
class Details:
    title: str
    subtitle: str
    sections: tuple[Section, ...]
    buttons: tuple[str, ...]  # keys of actions; the rest are under "More"
    warning: str = ""


class DetailsPanel(QStackedWidget):
    def __init__(self, desk: Desk, go: Callable[[Place], object], when_empty: str) -> None:
        super().__init__()
        self._desk = desk
        self._keys: tuple[str, ...] | None = None
        self._title = label(role="title", wrap=True)
        self._subtitle = label(role="muted", wrap=True)
        self._warning = Notice()
        self._buttons = row(spacing=6)
        more = QPushButton(tr("More"))
        more.setProperty("role", "menu")
        self._menu = fill_menu(QMenu(more), desk, desk.selection_menu)
        more.setMenu(self._menu)
        self._sheet = SheetView(tr("Details"), go)
        names = column(self._title, self._subtitle, spacing=2)
        actions = row(self._buttons, more, None, spacing=6)
        top = column(names, actions, self._warning, spacing=10, margins=(16, 16, 16, 4))
        hint = label(when_empty, "muted", wrap=True)
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.addWidget(hint)
        self.addWidget(holding(column(top, self._sheet, spacing=0)))
        self.setMinimumWidth(340)
        self._more = more

    def show_details(self, details: Details | None) -> None:
        self.setCurrentIndex(int(details is not None))
        if details is None:
            return
        self._title.setText(details.title)
        self._subtitle.setText(details.subtitle)
        self._subtitle.setVisible(bool(details.subtitle))
        self._warning.tell(details.warning, Tone.WARN)
        self._sheet.show_sections(details.sections)
        self._more.setVisible(is_filled(self._menu))
        if details.buttons != self._keys:
            self._show_buttons(details.buttons)

    def _show_buttons(self, keys: tuple[str, ...]) -> None:
        self._keys = keys
        empty_out(self._buttons)
        previous = self._more.previousInFocusChain()
        for position, key in enumerate(keys):
            widget = ActionButton(
                self._desk.actions[key], "" if position else "primary", stays=True
            )
            self._buttons.addWidget(widget)
            if previous:
                self.setTabOrder(previous, widget)
            previous = widget


def extension_sections(response: Response) -> list[Section]:
    facts: dict[str, list[Fact]] = {}
    for part in response.extension_data():
        facts.setdefault(part.title, []).extend(Fact(*fact) for fact in part.facts())
    return [section(title, *facts[title]) for title in facts if title]
