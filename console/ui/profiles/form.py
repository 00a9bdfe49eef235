"""Adding and editing a profile."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QTabWidget,
    QWidget,
)

from console.i18n import tr
from console.registries.catalogue import STANDARD, catalogue
from console.store.profiles import RANGES, Profile, with_settings
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields, choose_files
from console.ui.forms.form import Form, Unfinished
from console.ui.profiles.diagnosis import DiagnosisDialog
from console.ui.profiles.fields import TABS, Input
from console.ui.profiles.password_forms import NO_KEYRING
from console.ui.widgets.basics import Notice, button, holding, label, named
from console.ui.widgets.fields import choice, line, lines, secret_line
from console.ui.widgets.theme import Tone
from console.user_files import typed_path
from console.wording.registries import describe_evidence
from console.workflows.profiles.editing import (
    all_settings,
    check_settings,
    save_profile,
    with_registry,
)
from console.workflows.profiles.sharing import SharedProfile, trust_warnings
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.user_input import fingerprint

_FRACTIONAL = ("rate", "timeout", "keep_alive", "poll_interval")
_SET_BY_PRACTICE = (
    "dns_resolver",
    "dns_port",
    "dialect",
    "host",
    "port",
    "url",
    "proxy",
    "client_id",
    "password",
    "cert_file",
    "key_file",
    "ca_file",
)


class ProfileForm(Form):
    def __init__(
        self, desk: Desk, held: Profile | None, has_keyring: bool, typed: TypedSecrets | None = None
    ) -> None:
        title = tr("Edit the profile") if held else tr("Connect to a registry")
        super().__init__(desk, title, tr("Save") if held else tr("Save and connect"), width=620)
        self._held = held or Profile("", "", "")
        self._has_keyring = has_keyring
        self._inputs: dict[str, tuple[Input, QWidget]] = {}
        self._evidence, self._registry = label(role="muted", wrap=True), self._held.registry
        self._tabs = named(QTabWidget(), tr("Parts of the profile"))
        self.add(self._tabs)
        for tab, inputs in TABS.items():
            fields = Fields()
            fields.setContentsMargins(0, 14, 0, 0)
            for item in inputs:
                self._add_input(fields, item)
            self._tabs.addTab(holding(fields), tab)
        if not has_keyring:
            self.add(Notice(NO_KEYRING, Tone.PLAIN))
        self._shared: SharedProfile | None = None
        self._import_notice = Notice()
        self.add(self._import_notice)
        self._show(self._held)
        for field in _SET_BY_PRACTICE if self._held.practice else ():
            self._inputs[field][1].setEnabled(False)
        if held:
            self._line("password").setPlaceholderText(tr("Leave empty to keep it"))
        if typed:
            self._line("password").setText(typed.password or "")
            self._line("passphrase").setText(typed.passphrase or "")
        self._test = button(tr("Test connection"), lambda: desk.start(self._diagnose(), self))
        self.add_side_button(self._test)
        self._line("name").setFocus()

    def start_from(self, shared: SharedProfile) -> None:
        self._held = shared.profile
        self._show(shared.profile)
        self._shared = shared
        for field, name in shared.missing_files.items():
            self._line(field).setPlaceholderText(tr("Your copy of {file}", file=name))
        self._line("password").setFocus()

    def profile(self) -> Profile:
        held = all_settings(self._held)
        values = {
            field: _value_of(item, widget)
            for field, (item, widget) in self._inputs.items()
            if field in held
        }
        return with_settings(self._held, values)

    def typed(self) -> TypedSecrets:
        password, passphrase = (
            self._line(name).text() or None for name in ("password", "passphrase")
        )
        return TypedSecrets(password, passphrase, remember=self._has_keyring)

    def check(self) -> None:
        self._test.setEnabled(False)
        profile = self.profile()
        if self._shared:
            self._import_notice.tell(_still_to_know(self._shared, profile), Tone.WARN)
        for field in ("host", "port") if not profile.practice else ():
            self._inputs[field][1].setEnabled(not profile.url)
        if not (profile.name and (profile.host or profile.url) and profile.client_id):
            raise Unfinished(tr("Fill in the name, the host and the client ID."))
        sound = Profile("name", "host", "client")  # so that each setting is judged alone
        with self.blaming(self._line("url")):
            check_settings(sound := replace(sound, url=profile.url))
        for field, value in all_settings(profile).items():
            if field in self._inputs:
                with self.blaming(self._inputs[field][1]):
                    check_settings(with_settings(sound, {field: value}))
        check_settings(profile)
        with self.blaming(self._line("name")):
            self.desk.workspace.profiles.check_name_is_free(profile)
        self._test.setEnabled(True)

    async def carry_out(self) -> bool:
        await self.desk.work(save_profile(self.desk.workspace, self.profile()))
        return True

    def _line(self, field: str) -> QLineEdit:
        widget = self._inputs[field][1]
        assert isinstance(widget, QLineEdit)
        return widget

    def _add_input(self, fields: Fields, item: Input) -> None:
        widget = self._registry_choice() if item.field == "registry" else _widget_for(item)
        self._inputs[item.field] = (item, widget)
        beside = []
        if item.style in ("file", "files"):
            browse = button(tr("Choose…"), partial(self._start_browsing, item, widget))
            beside.append(named(browse, tr("Choose: {what}", what=item.title)))
        fields.add("" if item.style == "tick" else item.title, widget, *beside)
        if item.explanation:
            fields.explain(item.explanation)
        if item.field == "registry":
            fields.add("", self._evidence)
            self._account_fields = fields

    def _registry_choice(self) -> QComboBox:
        usual = {
            "": tr("As its greeting suggests"),
            STANDARD: tr("Standard, whatever the greeting"),
        }
        box = choice(usual | {item.key: item.name for item in catalogue().every()})
        box.setMaxVisibleItems(box.count())
        box.currentIndexChanged.connect(lambda: self._choose_registry(box.currentData()))
        return box

    def _choose_registry(self, key: str) -> None:
        if key != self._registry:
            self._show(with_registry(replace(self.profile(), registry=self._registry), key))

    def _show(self, profile: Profile) -> None:
        self._registry, box = profile.registry, self._inputs["registry"][1]
        if isinstance(box, QComboBox) and box.findData(profile.registry) < 0:
            box.addItem(profile.registry, profile.registry)  # whose file is not on this computer
        described = catalogue().find(profile.registry)
        self._evidence.setText(describe_evidence(described) if described else "")
        self._account_fields.setRowVisible(self._evidence, described is not None)
        for field, value in all_settings(profile).items():
            if field in self._inputs:
                _set_value(self._inputs[field][1], value)

    def _start_browsing(self, item: Input, widget: QWidget) -> None:
        self.desk.start(self._browse(item, widget), self)

    async def _browse(self, item: Input, widget: QWidget) -> None:
        if item.style == "files":
            paths = await choose_files(self, item.title, tr("Schemas (*.xsd)"), several=True)
            _set_value(widget, tuple(dict.fromkeys((*_value_of(item, widget), *map(str, paths)))))
            return
        patterns = tr("Certificates and keys (*.pem *.crt *.cer *.der *.key *.p12 *.pfx)")
        for path in await choose_files(self, item.title, patterns):
            _set_value(widget, str(path))

    async def _diagnose(self) -> None:
        dialog = DiagnosisDialog(self.desk, self.profile(), self.typed())
        if await dialog.ask() and dialog.untrusted:
            self._line("pinned_fingerprint").setText(dialog.untrusted.fingerprint)
            self._tabs.setCurrentIndex(1)


def _still_to_know(shared: SharedProfile, typed: Profile) -> str:
    notes = list(shared.warnings)
    missing = (name for field, name in shared.missing_files.items() if not getattr(typed, field))
    if names := ", ".join(dict.fromkeys(missing)):
        notes.append(tr("On the Certificates tab, choose your copies of {files}.", files=names))
    return "\n".join((*notes, *trust_warnings(typed)))


class _DecimalBox(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return self.locale().toString(value, "g", 8).replace(self.locale().groupSeparator(), "")


def _widget_for(item: Input) -> QWidget:
    if item.style == "choice":
        return choice(item.options or {})
    if item.style == "tick":
        return QCheckBox(item.title)
    if item.style in ("words", "files"):
        return lines(placeholder=item.placeholder, height=6 if item.explanation else 2)
    if item.style != "number":
        return (secret_line if item.style == "secret" else line)(placeholder=item.placeholder)
    _, least, most = RANGES[item.field]
    box: QSpinBox | QDoubleSpinBox = QSpinBox(minimum=int(least), maximum=int(most))
    if item.field in _FRACTIONAL:
        box = _DecimalBox(decimals=2, minimum=least, maximum=most)
    box.setSpecialValueText(item.placeholder)
    box.setMaximumWidth(140)
    return box


def _set_value(widget: QWidget, value: Any) -> None:
    if isinstance(widget, QComboBox):
        widget.setCurrentIndex(widget.findData(value))
    elif isinstance(widget, QCheckBox):
        widget.setChecked(value)
    elif isinstance(widget, QSpinBox | QDoubleSpinBox):
        widget.setValue(value)
    elif isinstance(widget, QPlainTextEdit):
        widget.setPlainText("\n".join(value))
    elif isinstance(widget, QLineEdit):
        widget.setText(value)


def _value_of(item: Input, widget: QWidget) -> Any:
    if isinstance(widget, QComboBox):
        return widget.currentData()
    if isinstance(widget, QCheckBox):
        return widget.isChecked()
    if isinstance(widget, QSpinBox | QDoubleSpinBox):
        return widget.value()
    if isinstance(widget, QPlainTextEdit):
        text = widget.toPlainText()
        return tuple(
            text.split() if item.style == "words" else filter(None, map(_path, text.splitlines()))
        )
    assert isinstance(widget, QLineEdit)
    if item.field == "pinned_fingerprint":
        return fingerprint(widget.text())
    return _path(widget.text()) if item.style == "file" else widget.text().strip()


def _path(typed: str) -> str:
    return str(typed_path(typed)) if typed.strip(" \t\"'") else ""
