"""The part of the contact form that says which fields are published."""

from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from console.epp.contact import PostalInfo
from console.i18n import tr
from console.ui.widgets.basics import label, named
from console.ui.widgets.fields import choice
from console.workflows.contacts.disclosure import DISCLOSABLE_NAMES, Choice, Exposure, Visibility

_ROWS = 3
_AS_IT_IS = "as it is"


class DisclosureFields(QWidget):
    def __init__(self, exposure: Exposure, postal: tuple[PostalInfo, ...]) -> None:
        super().__init__()
        self._exposure = exposure
        now = {field: exposure.of(field) for field in exposure.fields(postal)}
        self._boxes: dict[str, QComboBox] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 8, 0, 0)
        grid.setHorizontalSpacing(10)
        grid.setVerticalSpacing(8)
        for position, name in enumerate(exposure.parts):
            title = DISCLOSABLE_NAMES[name]
            forms = [field for field in now if field.partition(":")[0] == name] or [name]
            box = _box({exposure.of(field) is Visibility.PUBLISHED for field in forms})
            self._boxes[name] = named(box, tr("Disclosure of {field}", field=title.lower()))
            line, place = 1 + position % _ROWS, 2 * (position // _ROWS)
            grid.addWidget(label(title), line, place)
            grid.addWidget(box, line, place + 1)
            grid.setColumnStretch(place + 1, 1)
        grid.addWidget(label(tr("Disclosure to the public"), "heading"), 0, 0, 1, -1)
        note = label(_note(exposure, Visibility.UNCONFIRMED in now.values()), "muted", wrap=True)
        grid.addWidget(note, 1 + _ROWS, 0, 1, -1)

    def value(self, postal: tuple[PostalInfo, ...]) -> Choice:
        wanted = {}
        for field in self._exposure.fields(postal):
            chosen = self._boxes[field.partition(":")[0]].currentData()
            wanted[field] = self._exposure.of(field) if chosen == _AS_IT_IS else Visibility[chosen]
        return self._exposure.choose(wanted)


def _box(is_published: set[bool]) -> QComboBox:
    """`is_published` has both values where the two postal forms differ."""
    options = {item.name: item.value for item in (Visibility.PUBLISHED, Visibility.WITHHELD)}
    if len(is_published) > 1:
        return choice({_AS_IT_IS: tr("One form only"), **options})
    now = Visibility.PUBLISHED if True in is_published else Visibility.WITHHELD
    return choice(options, now.name)


def _note(exposure: Exposure, is_unconfirmed: bool) -> str:
    if is_unconfirmed:
        return tr("The registry does not confirm all that is withheld here. Saving asks for it.")
    if exposure.policy_publishes:
        return tr("This registry may publish whatever is not withheld.")
    return tr("By its policy, this registry publishes only on request.")
