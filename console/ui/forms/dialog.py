"""What every dialog has: a title, a place for errors, and buttons."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QFormLayout,
    QLabel,
    QLayout,
    QPushButton,
    QTabWidget,
    QWidget,
)

from console.errors import ConsoleError
from console.i18n import tr
from console.store.profiles import Profile
from console.ui.desk.coroutines import Pending
from console.ui.forms import scroller
from console.ui.widgets.badges import Badge
from console.ui.widgets.basics import Notice, badge_label, button, column, label, literal, row
from console.ui.widgets.theme import Tone

_INPUT_PADDING = 15
_MARGIN = 20


class Dialog(QDialog):
    def __init__(
        self,
        parent: QWidget | None,
        title: str,
        accept: str = "",
        *,
        cancel: str = "",
        danger: bool = False,
        profile: Profile | None = None,
        width: int = 500,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(width)
        heading = row(label(title, "title", wrap=True), spacing=16)
        heading.setStretch(0, 1)
        if profile:
            heading.addWidget(badge_label(_where(profile)), 0, Qt.AlignmentFlag.AlignTop)
        self.body = column(spacing=10)
        self._scroller = scroller.Scroller(self.body, self.grow_to_fit)
        self.error = Notice()
        self.foot = column(self.error)  # always in view
        self.cancel_button = button(
            cancel or (tr("Cancel") if accept else tr("Close")), self.reject
        )
        self.accept_button = button(accept, self.submit, "danger" if danger else "primary")
        self.buttons = row(None, self.cancel_button, self.accept_button)
        layout = column(
            heading, self._scroller, self.foot, self.buttons, spacing=14, margins=(_MARGIN,) * 4
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.accept_button.setVisible(bool(accept))
        (self.accept_button if accept else self.cancel_button).setDefault(True)
        # Enter alone begins a new line in a box of several.
        for keys in ("Ctrl+Return", "Ctrl+Enter"):
            QShortcut(QKeySequence(keys), self, self._press_default).setAutoRepeat(False)

    def ask(self) -> Pending[bool]:
        """Whether it was accepted. Its fields can be read until the caller next awaits."""
        self._order_tabs()
        self._focus_first_input()
        self._scroller.setVisible(self.body.count() > 0)
        is_sized = self.testAttribute(Qt.WidgetAttribute.WA_Resized)
        size = self.size() if is_sized else self._natural_size()
        self.resize(size.boundedTo(scroller.room_for(self)))
        return _opened(self)

    def submit(self) -> None:
        self.accept()

    def add(self, item: QWidget | QLayout) -> None:
        if isinstance(item, QLayout):
            self.body.addLayout(item)
        else:
            self.body.addWidget(item)

    def add_text(self, text: str, role: str = "") -> None:
        self.add(label(text, role, wrap=True))

    def add_side_button(self, widget: QPushButton) -> None:
        self.buttons.insertWidget(self.buttons.count() - 3, widget)

    def set_accept_text(self, text: str) -> None:
        self.accept_button.setText(literal(text))

    def show_error(self, error: ConsoleError | None) -> None:
        text = f"{error.message}\n{error.advice}".strip() if error else ""
        self.error.tell(text, Tone.BAD)
        self.grow_to_fit()

    def grow_to_fit(self) -> None:
        """Qt does not make room for wrapped text by itself."""
        if self.isVisible():
            needed = self._height_at(self.width(), preferred=False)
            self.resize(self.width(), max(self.height(), needed))

    def shrink_to_fit(self) -> None:
        self.resize(self.width(), self._height_at(self.width(), preferred=True))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A dialog that grows must not push its buttons off the screen."""
        super().resizeEvent(event)
        screen = self.screen().availableGeometry()
        if self.isVisible() and (excess := self.frameGeometry().bottom() - screen.bottom()) > 0:
            self.move(self.x(), max(self.y() - excess, screen.top()))

    def _press_default(self) -> None:
        """Not where another button has taken its place, as Cancel does in a confirmation."""
        if self.accept_button.isVisible() and self.accept_button.isDefault():
            self.accept_button.click()

    def _focus_first_input(self) -> None:
        """Qt would choose the bar of tabs, where typing goes nowhere."""
        tabs = self.findChild(QTabWidget)
        if tabs and not self.focusWidget() and (page := tabs.currentWidget()):
            inputs = page.findChildren(QWidget)
            usable = (
                w for w in inputs if w.isEnabled() and w.focusPolicy() & Qt.FocusPolicy.TabFocus
            )
            next(usable, tabs).setFocus()

    def _natural_size(self) -> QSize:
        width = max(self.minimumWidth(), self.minimumSizeHint().width())
        return QSize(width, self._height_at(width, preferred=True))

    def _height_at(self, width: int, *, preferred: bool) -> int:
        body = self._scroller.height_at(width - 2 * _MARGIN, preferred=preferred)
        if layout := self.layout():
            layout.activate()
        around = max(self.heightForWidth(width), self.minimumSizeHint().height())
        return min(around + body, scroller.room_for(self).height())

    def _order_tabs(self) -> None:
        """The buttons were made first, but the keyboard should come to them last."""
        last = self.previousInFocusChain()
        for position in range(self.buttons.count()):
            item = self.buttons.itemAt(position)
            if item and (widget := item.widget()) and last:
                if widget is not last:
                    self.setTabOrder(last, widget)
                last = widget


def _where(profile: Profile) -> Badge:
    name = profile.name[:24]
    if profile.is_production:
        return Badge(tr("{name} · PRODUCTION", name=name), Tone.BAD)
    return Badge(tr("{name} · TEST", name=name), Tone.GOOD)


def _opened(dialog: QDialog) -> Pending[bool]:
    answer: Pending[bool] = Pending()

    def finish(result: int) -> None:
        answer.resolve(lambda: result == QDialog.DialogCode.Accepted)
        dialog.deleteLater()

    dialog.finished.connect(finish)
    dialog.open()
    return answer


class Fields(QFormLayout):
    """Labelled inputs. The label is also the input's name for screen readers."""

    def __init__(self) -> None:
        super().__init__()
        self.setContentsMargins(0, 0, 0, 0)
        self.setHorizontalSpacing(14)
        self.setVerticalSpacing(8)
        self.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

    def add(self, title: str, field: QWidget, *beside: QWidget, evenly: bool = False) -> None:
        if title:
            field.setAccessibleName(title)
        caption = label(title)
        # As high as a one-line input, so that it stands level with the first line of a taller one.
        padding = 0 if isinstance(field, QLabel) or not title else _INPUT_PADDING
        caption.setFixedHeight(caption.fontMetrics().height() + padding)
        if not beside:
            self.addRow(caption, field)
            return
        both = row(field, *beside)
        for position in range(both.count() if evenly else 1):
            both.setStretch(position, 1)
        self.addRow(caption, both)

    def row_of(self, field: QWidget) -> int | None:
        for number in range(self.rowCount()):
            if item := self.itemAt(number, QFormLayout.ItemRole.FieldRole):
                several = item.layout()
                if several.indexOf(field) >= 0 if several else item.widget() is field:
                    return number
        return None

    def explain(self, text: str) -> None:
        self.add("", label(text, "muted", wrap=True))


async def choose_files(
    parent: QWidget | None, title: str, patterns: str, *, saving: str = "", several: bool = False
) -> list[Path]:
    """`saving` is the suggested name of a file to write."""
    dialog = QFileDialog(parent, title, "", f"{patterns};;{tr('All files (*)')}")
    dialog.resize(860, 520)
    modes = QFileDialog.FileMode
    dialog.setFileMode(modes.ExistingFiles if several else modes.ExistingFile)
    if saving:
        dialog.setFileMode(modes.AnyFile)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(saving.rpartition(".")[2])
        dialog.selectFile(saving)
        dialog.filterSelected.connect(
            lambda chosen: dialog.setDefaultSuffix(
                chosen.rpartition("*.")[2].rstrip(")") if "*." in chosen else ""
            )
        )
    return list(map(Path, dialog.selectedFiles())) if await _opened(dialog) else []
