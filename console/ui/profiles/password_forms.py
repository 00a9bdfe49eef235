"""Asking for a password, and changing it."""

from PySide6.QtWidgets import QCheckBox

from console.errors import ConsoleError, InputError
from console.i18n import tr
from console.safety.account import Account
from console.session.services import check_password_length
from console.store.profiles import Profile
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form, Unfinished
from console.ui.widgets.basics import Notice
from console.ui.widgets.fields import secret_line
from console.ui.widgets.theme import Tone
from console.workflows.profiles.connecting import change_password

NO_KEYRING = tr(
    "This computer has no keyring that the console can use. Passwords are kept in memory only, "
    "so it asks for them at each start."
)


class SecretForm(Form):
    def __init__(
        self, desk: Desk, profile: Profile, what: str, has_keyring: bool, why: ConsoleError | None
    ) -> None:
        title = tr("Connect as {id}", id=profile.client_id)
        super().__init__(desk, title, tr("Connect"), cancel=tr("Work offline"), profile=profile)
        self.secret = secret_line()
        self.remember = QCheckBox(tr("Remember it in the system's keyring"))
        self.remember.setChecked(has_keyring)
        fields = Fields()
        fields.add(what, self.secret)
        self.add(fields)
        if has_keyring:
            fields.add("", self.remember)
        else:
            self.add(Notice(NO_KEYRING, Tone.PLAIN))
        self.show_error(why)
        self.secret.setFocus()

    def check(self) -> None:
        if not self.secret.text():
            raise Unfinished(tr("Stored data can be browsed without it."))


class ChangePasswordForm(Form):
    def __init__(self, desk: Desk, account: Account, has_keyring: bool) -> None:
        title = tr("Change the password")
        super().__init__(desk, title, tr("Change password"), profile=account.profile)
        self._account = account
        self._new, self._again = secret_line(), secret_line()
        self.add_text(
            tr(
                "Every other system that logs in as {id} will need it too.",
                id=account.profile.client_id,
            )
        )
        fields = Fields()
        fields.add(tr("New password"), self._new)
        fields.add(tr("Once more"), self._again)
        self.add(fields)
        if not has_keyring:
            self.add(Notice(NO_KEYRING, Tone.WARN))
        self._new.setFocus()

    def check(self) -> None:
        password = self.read(self._new, self._acceptable, tr("Type the new password."))
        if self.read(self._again, str, tr("Type it once more.")) != password:
            with self.blaming(self._again):
                raise InputError(tr("The two do not match."))

    def _acceptable(self, password: str) -> str:
        check_password_length(
            password, self._account.profile.any_password_length, self._account.features.services
        )
        if password != " ".join(password.split()):
            raise InputError(tr("A registry drops spaces at either end, and doubled ones."))
        return password

    async def carry_out(self) -> bool:
        await self.desk.work(change_password(self.desk.workspace, self._account, self._new.text()))
        return True
