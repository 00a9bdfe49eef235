"""Joining a team, seeing how it stands, and leaving it."""

from collections.abc import Coroutine
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QProgressBar

from console.errors import StoreUnreachable
from console.i18n import size_text, tr
from console.store.team.address import read_url
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form, Unfinished
from console.ui.profiles.password_forms import NO_KEYRING
from console.ui.profiles.remedies import has_keyring
from console.ui.widgets.basics import Notice, label, named
from console.ui.widgets.fields import line, secret_line
from console.ui.widgets.theme import Tone
from console.workflows.team import joining
from console.workflows.user_input import tidy


async def join_team(desk: Desk) -> None:
    if await _JoinForm(desk, await has_keyring(desk)).fill_in():
        desk.store_opened.emit()
        desk.say(tr("Joined the team at {place}", place=desk.workspace.database.place), Tone.GOOD)


async def leave_team(desk: Desk) -> None:
    if await _LeaveForm(desk).fill_in():
        desk.store_opened.emit()
        desk.say(tr("Left the team. This desk works on its own store again."), Tone.GOOD)


async def show_team(desk: Desk) -> None:
    await _TeamForm(desk).fill_in()


class _CopyingForm(Form):
    waiting_text = tr("Copying. If this is interrupted, nothing is lost…")

    def __init__(self, desk: Desk, title: str, accept: str) -> None:
        super().__init__(desk, title, accept, width=600)
        self._bar = named(QProgressBar(maximum=100, textVisible=False), tr("Progress"))
        self.foot.insertWidget(0, self._bar)
        self._bar.hide()

    def tell_progress(self, done: float) -> None:
        self.desk.bridge.post(partial(self._bar.setValue, round(100 * done)))

    async def copy(self, work: Coroutine[Any, Any, None]) -> bool:
        """No pane reads a store that is being exchanged."""
        desk, account = self.desk, self.desk.current
        desk.is_between_stores = True
        desk.switch_to(None)
        self._bar.show()
        self._bar.setEnabled(True)
        try:
            await desk.work(work)
        except Exception:
            desk.switch_to(account)
            raise
        finally:
            desk.is_between_stores = False
            self._bar.hide()
        return True


class _JoinForm(_CopyingForm):
    def __init__(self, desk: Desk, has_keyring: bool) -> None:
        super().__init__(desk, tr("Join a team"), tr("Join"))
        self._url = line(placeholder="postgresql://user@host/database")
        self._password = secret_line(placeholder=tr("Unless libpq has it, as from .pgpass"))
        self._name = line(desk.workspace.local.who)
        self._name.setMaxLength(60)
        self.add_text(
            tr(
                "A team shares its profiles, portfolio, messages, history and jobs in one "
                "PostgreSQL database. This desk's are brought along. Passwords, transfer codes "
                "and certificates stay here."
            )
        )
        fields = Fields()
        fields.add(tr("Database"), self._url)
        fields.add(tr("Password"), self._password)
        fields.add(tr("Your name"), self._name)
        fields.explain(tr("Colleagues see it beside what you change or take."))
        self.add(fields)
        if not has_keyring:
            self.add(Notice(NO_KEYRING, Tone.PLAIN))
        self._url.setFocus()

    def check(self) -> None:
        self.read(self._url, read_url, tr("Type the URL of the team's database."))
        self.read(self._name, tidy, tr("Type your name."))

    async def carry_out(self) -> bool:
        workspace, url, password = self.desk.workspace, self._url.text(), self._password.text()
        await self.desk.store(partial(workspace.set_own_name, tidy(self._name.text())))
        return await self.copy(joining.join(workspace, url, password, self.tell_progress))


class _LeaveForm(_CopyingForm):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, tr("Leave the team?"), tr("Leave"))
        self.add_text(
            tr(
                "This desk goes back to a store of its own. The team keeps everything, and its "
                "unfinished jobs. From then on, neither guards against the other's payments."
            )
        )
        self._with_copy = QCheckBox(tr("Take a copy of the team's data home"))
        self._with_copy.setChecked(True)
        self.add(self._with_copy)
        self.accept_button.setDefault(False)
        self.cancel_button.setDefault(True)

    async def carry_out(self) -> bool:
        with_copy = self._with_copy.isChecked()
        return await self.copy(
            joining.leave(self.desk.workspace, self.tell_progress, with_copy=with_copy)
        )


class _TeamForm(Form):
    waiting_text = tr("Asking the team's database…")

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, tr("Team"), tr("Save password"), cancel=tr("Close"), width=560)
        self._state, self._online = label(tr("Asking…"), wrap=True), label(wrap=True)
        self._password = secret_line(placeholder=tr("Only if it has changed"))
        fields = Fields()
        fields.add(tr("Database"), label(desk.workspace.database.place, wrap=True))
        fields.add(tr("State"), self._state)
        fields.add(tr("Online now"), self._online)
        fields.add(tr("Password"), self._password)
        self.add(fields)
        desk.start(self._load(), self)

    def check(self) -> None:
        if not self._password.text():
            raise Unfinished("")

    async def carry_out(self) -> bool:
        await self.desk.work(joining.change_password(self.desk.workspace, self._password.text()))
        return True

    async def _load(self) -> None:
        team, call = self.desk.workspace.team, self.desk.bridge.call
        assert team is not None
        try:
            names, size = await call(lambda: (team.run.colleagues(), team.database.size()))
        except StoreUnreachable as error:
            self._state.setText(error.message)
        else:
            access = tr("You may only read") if team.database.is_read_only else tr("Connected")
            self._state.setText(f"{access} · {size_text(size)}")
            self._online.setText(", ".join(names))
        self.grow_to_fit()
