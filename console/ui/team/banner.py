"""The window's link to its team: it follows the other desks, and says when the database is away."""

from functools import partial
from typing import TYPE_CHECKING

from console.i18n import tr
from console.session.state import State
from console.ui.desk.desk import Desk
from console.ui.desk.lazy import LazyModule
from console.ui.profiles.opening import begin
from console.ui.widgets.basics import Notice, button
from console.ui.widgets.theme import Tone

if TYPE_CHECKING:
    from console.workflows.team import following
else:
    following = LazyModule("console.workflows.team.following")


class TeamBanner(Notice):
    def __init__(self, desk: Desk) -> None:
        super().__init__("", Tone.BAD, button(tr("Team…"), desk.actions["team"].trigger))
        self._desk = desk
        self._tidied: set[str] = set()  # the profiles that were looked after since a desk last went
        self._is_following = self._has_news = False
        desk.refreshed.connect(self._update)
        desk.store_opened.connect(self._watch)
        self._watch()

    def _watch(self) -> None:
        desk = self._desk
        if team := desk.workspace.team:
            team.database.answer_this_thread_by(desk.glances.answer)
            team.watch(lambda has_gone: desk.bridge.post(partial(self._hear, has_gone)))

    def _hear(self, has_gone: bool) -> None:
        if has_gone:
            self._tidied.clear()
        self._has_news = True
        self._desk.refresh_soon()

    def _update(self) -> None:
        desk = self._desk
        trouble = desk.workspace.database.trouble
        self.tell(f"{trouble} {tr('The console keeps trying.')}" if trouble else "", Tone.BAD)
        if desk.workspace.team and not (trouble or self._is_following or desk.is_between_stores):
            desk.start_reading(self._follow(), self)

    async def _follow(self) -> None:
        desk, self._is_following = self._desk, True
        try:
            while self._has_news:
                self._has_news = False
                await self._follow_profiles()
        finally:
            self._is_following = False
        for account in desk.workspace.accounts():
            is_due = account.profile.id not in self._tidied or account.background.cut_off
            if is_due and account.state is State.CONNECTED and account.store.database.is_shared:
                self._tidied.add(account.profile.id)
                desk.bridge.run(following.take_over_soon(account))

    async def _follow_profiles(self) -> None:
        desk = self._desk
        shown = desk.current and desk.current.profile
        for account in await desk.bridge.call(lambda: following.follow_profiles(desk.workspace)):
            desk.bridge.run(account.disconnect())
            if account is desk.current:
                desk.switch_to(None)
                desk.say(tr("A colleague removed “{name}”.", name=account.profile.name), Tone.WARN)
                desk.waiting_wish = ""
        if (
            desk.current
            and shown
            and desk.current.profile.id == shown.id
            and desk.current.profile != shown
        ):
            desk.switch_to(desk.current)
        if desk.waiting_wish is not None:
            name, desk.waiting_wish = desk.waiting_wish, None
            desk.start(begin(desk, name or None, practice=False))
