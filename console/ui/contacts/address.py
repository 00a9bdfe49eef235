"""A contact's name and address in any script, with their spelling in ASCII beside them."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from PySide6.QtWidgets import QCheckBox, QLineEdit, QPlainTextEdit, QWidget

from console.epp.contact import Address, PostalInfo
from console.epp.dialects import RFC
from console.errors import InputError
from console.i18n import tr
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Unfinished, text_of
from console.ui.forms.parts import ExtensibleForm
from console.ui.widgets.basics import Notice, button, label, named
from console.ui.widgets.fields import country_picker, line, lines
from console.ui.widgets.theme import Tone
from console.workflows.contacts.spelling import Ascii, Spelling, ascii_role, in_ascii, plain_ascii
from console.workflows.user_input import tidy

_STREET_LINES = 3
_STREET = tr("Street")
# title: what is said while it is empty, if it must not be
_PARTS = {
    tr("Name"): tr("Type the name."),
    tr("Organisation"): "",
    _STREET: "",
    tr("City"): tr("Type the city."),
    tr("Region"): "",
    tr("Postcode"): "",
}


class _Pair:
    """The ASCII follows what is written, until a person has spelled it."""

    def __init__(self, title: str, written: str, spelled: str | None) -> None:
        self.title = title
        self._is_following = False
        self._spelling = None if spelled is None else Spelling(written, spelled)
        self.written, self.spelled = (
            _input(title, text)
            for text in (written, in_ascii(written) if spelled is None else spelled)
        )
        named(self.spelled, tr("{field} in ASCII", field=title))
        self.written.textChanged.connect(lambda *_: self._follow())
        self.spelled.textChanged.connect(lambda *_: self.keep())

    @property
    def is_outdated(self) -> bool:
        written = text_of(self.written)
        return bool(self._spelling and not self._spelling.fits(written))

    def keep(self) -> None:
        if not self._is_following:
            self._spelling = Spelling(text_of(self.written), text_of(self.spelled))

    def respell(self) -> None:
        self._spelling = None
        self._follow()

    def _follow(self) -> None:
        written = text_of(self.written)
        text = self._spelling.for_text(written) if self._spelling else in_ascii(written)
        self._is_following = True
        if isinstance(self.spelled, QLineEdit):
            self.spelled.setText(text)
        else:
            self.spelled.setPlainText(text)
        self._is_following = False


class AddressFields(QWidget):
    def __init__(self, form: ExtensibleForm, held: tuple[PostalInfo, ...]) -> None:
        super().__init__()
        self._form = form
        self._held = {postal.form: postal for postal in held if postal.form in ("int", "loc")}
        main = self._held.get("loc") or self._held.get("int") or PostalInfo("loc")
        self._held_country = _country_of(main)
        self._pairs = [
            _Pair(title, written, spelled)
            for title, written, spelled in zip(
                _PARTS, _texts_of(main), self._chosen_spellings(), strict=True
            )
        ]
        self._country = country_picker()
        self._country.set_value(self._held_country)
        self._headings = label(tr("As written"), "muted"), label(tr("In ASCII"), "muted")
        self._also_ascii = QCheckBox(tr("Also give the registry a spelling in ASCII"))
        self._also_ascii.setChecked(not held)
        self._only_ascii = label(tr("This registry keeps only the ASCII."), "muted", wrap=True)
        self._outdated = Notice(
            "",
            Tone.WARN,
            button(tr("Keep it"), lambda: self._settle(respell=False)),
            button(tr("Spell it anew"), lambda: self._settle(respell=True)),
        )
        self._fields = Fields()
        self._fields.add("", *self._headings, evenly=True)
        for pair in self._pairs:
            self._fields.add(pair.title, pair.written, pair.spelled, evenly=True)
        self._fields.add(tr("Country"), self._country)
        self._fields.add("", self._also_ascii)
        self._fields.add("", self._only_ascii)
        self.setLayout(self._fields)
        form.foot.insertWidget(1, self._outdated)
        self.setFocusProxy(self._pairs[0].written)
        # Down the address first, then down its spelling.
        order = [
            *(pair.written for pair in self._pairs),
            self._country,
            self._also_ascii,
            *(pair.spelled for pair in self._pairs),
        ]
        for one, following in pairwise(order):
            self.setTabOrder(one, following)

    def value(self) -> tuple[PostalInfo, ...]:
        role = self._role()
        self._show(role)
        outdated = self._outdated_pairs() if role in (Ascii.BESIDE, Ascii.INSTEAD) else []
        titles = ", ".join(pair.title for pair in outdated)
        question = tr("{fields}: the ASCII is still that of the earlier text.", fields=titles)
        self._outdated.tell(question if outdated else "", Tone.WARN)
        written = self._read("loc", [pair.written for pair in self._pairs], str)
        if role in (Ascii.SAME, Ascii.UNWANTED):
            return (replace(written, form="int" if role is Ascii.SAME else "loc"),)
        if outdated:
            raise Unfinished(tr("Keep the spelling in ASCII, or change it."))
        spelled = self._read("int", [pair.spelled for pair in self._pairs], plain_ascii)
        return (spelled,) if role is Ascii.INSTEAD else (spelled, written)

    def _role(self) -> Ascii:
        """With the user's choice made, where there is one."""
        is_ascii = all(text_of(pair.written).isascii() for pair in self._pairs)
        role = ascii_role(self._form.account, self._held, is_ascii=is_ascii)
        self._fields.setRowVisible(self._also_ascii, role is Ascii.OPTIONAL)
        if role is Ascii.OPTIONAL:
            return Ascii.BESIDE if self._also_ascii.isChecked() else Ascii.UNWANTED
        return role

    def _show(self, role: Ascii) -> None:
        has_both = role in (Ascii.BESIDE, Ascii.INSTEAD)
        for pair in self._pairs:
            pair.spelled.setVisible(has_both)
        self._headings[0].setText(tr("As written") if has_both else tr("In any script"))
        self._headings[1].setVisible(has_both)
        self._fields.setRowVisible(self._only_ascii, role is Ascii.INSTEAD)

    def _read(
        self, form: str, inputs: list[QLineEdit | QPlainTextEdit], vet: Callable[[str], str]
    ) -> PostalInfo:
        name, organisation, street, city, region, postcode = (
            self._form.read(field, vet, missing)
            for field, missing in zip(inputs, _PARTS.values(), strict=True)
        )
        street_lines = tuple(filter(None, map(tidy, street.splitlines())))
        with self._form.blaming(inputs[list(_PARTS).index(_STREET)]):
            if len(street_lines) > _STREET_LINES:
                raise InputError(tr("The street takes at most three lines."))
            if not street_lines and self._form.account.features.dialect is not RFC:
                raise Unfinished(tr("Type the street."))  # the 2001 draft demands one
        country = self._form.read(self._country, self._country.value_of, tr("Pick the country."))
        if country == self._held_country and form in self._held:
            country = _country_of(self._held[form]) or country  # the two forms may differ in it
        address = Address(
            street_lines, tidy(city), country, tidy(region) or None, tidy(postcode) or None
        )
        return PostalInfo(form, tidy(name), tidy(organisation) or None, address)

    def _chosen_spellings(self) -> list[str | None]:
        """None where there is none, or just what the console would derive."""
        if "int" not in self._held:
            return [None] * len(_PARTS)
        spelled = _texts_of(self._held["int"])
        if "loc" not in self._held:
            return [text or None for text in spelled]
        both = zip(_texts_of(self._held["loc"]), spelled, strict=True)
        return [None if in_ascii(written) == text else text for written, text in both]

    def _outdated_pairs(self) -> list[_Pair]:
        return [pair for pair in self._pairs if pair.is_outdated]

    def _settle(self, *, respell: bool) -> None:
        for pair in self._outdated_pairs():
            (pair.respell if respell else pair.keep)()
            pair.spelled.setFocus()  # the button is about to go
        self._form.recheck()


def _input(title: str, text: str) -> QLineEdit | QPlainTextEdit:
    return lines(text, height=2) if title == _STREET else line(text)


def _country_of(postal: PostalInfo) -> str:
    return postal.address.country if postal.address else ""


def _texts_of(postal: PostalInfo) -> list[str]:
    place = postal.address or Address((), "", "")
    street = "\n".join(place.street)
    texts = (postal.name, postal.organisation, street, place.city, place.region, place.postcode)
    return [text or "" for text in texts]
