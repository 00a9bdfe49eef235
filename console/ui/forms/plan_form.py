"""Forms that end in commands to the registry."""

import time
from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFormLayout, QTabWidget, QWidget

from console.epp.names import canonical
from console.epp.results import Refused
from console.errors import ConsoleError
from console.extension_loader import declared
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.forms.confirm import confirm_commands
from console.ui.forms.dialog import Dialog, Fields
from console.ui.forms.dns_advice import DnsAdvice
from console.ui.forms.frames import show_commands
from console.ui.forms.parts import MORE, ExtensibleForm, FormPart
from console.ui.forms.registry_part import RegistryPart
from console.ui.widgets.basics import Notice, button, column, holding, named
from console.ui.widgets.theme import Tone
from console.workflows.plans.performing import Done, perform
from console.workflows.plans.plan import NothingToChange, Plan

_PAGE_MARGINS = (0, 12, 0, 0)
_ASK_AFTER_MS = 400


class PlanForm(ExtensibleForm):
    def __init__(
        self, desk: Desk, account: Account, title: str, accept: str, **options: Any
    ) -> None:
        super().__init__(desk, account, title, accept, **options)
        self.result_of_plan: Done | None = None
        self.main_fields: Fields | None = None  # for parts with no tab; else the last in the body
        self._tabs: QTabWidget | None = None
        self._first_inputs: dict[FormPart, QWidget] = {}
        self._opened = time.time()
        self._accept_text = accept
        self._differences = Notice()
        self._dns = DnsAdvice(self)
        self._show_xml = button(tr("Show XML"), lambda: self.attempt(self._preview()))
        self.add_side_button(self._show_xml)
        self._questions: list[tuple[FormPart, Any]] = []
        self._pause = QTimer(self, singleShot=True, interval=0)
        self._pause.timeout.connect(lambda: desk.start(self._ask_meanwhile(), self))

    def draft(self) -> Plan:
        """The plan as far as it is known without asking the registry."""
        raise NotImplementedError

    async def plan(self) -> Plan:
        return await self.desk.glances.once_read(self.draft)

    async def is_meant(self) -> bool:
        """A last question, where the order may be a slip."""
        return True

    def check(self) -> None:
        self._show_differences((), unlocks=False)
        self._dns.follow(None)
        self._questions = []
        for part in self.parts:
            part.clear()
        self._show_tabs_that_apply()
        try:
            plan = self.draft()
            self._note_questions(plan)
            plan = self._amended(plan)
        except NothingToChange as nothing:
            plan = self._filled_by_parts(nothing)
        plan.requests(self.account)
        self._show_differences(plan.differences, unlocks=plan.unlocks)
        self._dns.follow(plan)

    def recheck(self) -> None:
        super().recheck()
        self._show_xml.setEnabled(self.is_valid and self.accept_button.isEnabled())

    async def run(self) -> Done | None:
        if edited := self.edited:
            name, objects = canonical(edited.kind, edited.name), self.account.store.objects
            self.stored = await self.desk.bridge.call(partial(objects.get, edited.kind, name))
        self._add_parts()
        self.add(self._differences)
        self.foot.insertWidget(0, self._dns)  # where it cannot scroll out of view
        if not await self.fill_in() or self.result_of_plan is None:
            return None
        await tell_result(self.desk, self.result_of_plan)
        return self.result_of_plan

    async def carry_out(self) -> bool:
        # Nothing is bought at a price that was not on the screen when the button was pressed.
        if await self._ask() or not await self.is_meant():
            return False
        try:
            if not await self._dns.allows(plan := await self._whole()):
                return False
            self.result_of_plan = await confirm_and_perform(
                self.desk, self.account, plan, self._opened
            )
        except Refused:
            for part in self.parts:
                part.forget_answers()
            raise
        if self.result_of_plan:
            await self._dns.keep()
        return self.result_of_plan is not None

    def fields_by_namespace(self) -> dict[str, QWidget]:
        inputs = self._first_inputs
        return {uri: inputs[part] for part in inputs for uri in part.uris}

    def _parts_that_apply(self) -> list[FormPart]:
        return [part for part in self.parts if part.applies_to(self.typed_name())]

    def _show_tabs_that_apply(self) -> None:
        wanted = {part.tab_in(self) for part in self._parts_that_apply()}
        if tabs := self._tabs:
            for index in range(1, tabs.count()):
                if tabs.isTabVisible(index) != (is_wanted := tabs.tabText(index) in wanted):
                    tabs.setTabVisible(index, is_wanted)

    def _note_questions(self, plan: Plan) -> None:
        asked = ((part, part.question(plan)) for part in self.parts)
        self._questions = [
            (part, what) for part, what in asked if what and what not in part.answers
        ]
        if self._questions:
            self._pause.start()

    async def _ask(self) -> bool:
        return any([await part.ask(question) for part, question in self._questions])

    async def _ask_meanwhile(self) -> None:
        self._pause.setInterval(_ASK_AFTER_MS)
        try:
            await self._ask()
        except ConsoleError:
            return  # asked again, with the error shown, when the form is sent
        self.recheck()

    async def _whole(self) -> Plan:
        once_read = self.desk.glances.once_read
        try:
            return await once_read(partial(self._amended, await self.plan()))
        except NothingToChange as nothing:
            return await once_read(partial(self._filled_by_parts, nothing))

    def _amended(self, plan: Plan) -> Plan:
        for part in self._parts_that_apply():
            plan = part.amend(plan)
        return plan

    def _filled_by_parts(self, nothing: NothingToChange) -> Plan:
        if nothing.empty is None or (plan := self._amended(nothing.empty)) == nothing.empty:
            raise nothing
        return plan

    def _add_parts(self) -> None:
        # Parts with no tab join the form's own fields, so that the labels line up.
        own = [item for item in self.body.children() if isinstance(item, Fields)]
        own = [self.main_fields] if self.main_fields else own
        pages: dict[str, Fields] = {"": own[-1] if own else Fields()}
        services = self.account.features.services
        for part in (
            (RegistryPart, *declared("forms", "FORM_PART", services)) if self.occasion else ()
        ):
            if part.belongs_in(self):
                self._add_part(part, pages.setdefault(part.tab_in(self), Fields()))
        beneath = pages.pop("")
        if not own:
            self.add(beneath)
        if pages:
            self._move_into_tabs(pages)

    def _add_part(self, kind: type[FormPart], fields: Fields) -> None:
        first = fields.rowCount()
        self.parts.append(part := kind(self, fields))
        for number in range(first, fields.rowCount()):
            item = fields.itemAt(number, QFormLayout.ItemRole.FieldRole)
            if item and (widget := item.widget()) and widget.accessibleName():
                self._first_inputs.setdefault(part, widget)

    def _move_into_tabs(self, pages: dict[str, Fields]) -> None:
        focused = self.focusWidget()
        own = column(spacing=10, margins=_PAGE_MARGINS)
        while item := self.body.takeAt(0):
            if layout := item.layout():
                own.addLayout(layout)
            elif widget := item.widget():
                own.addWidget(widget)
        own.addStretch(1)
        tabs = self._tabs = named(QTabWidget(), tr("Parts of the form"))
        self.add(tabs)
        tabs.addTab(holding(own), tr("General"))
        for title, fields in sorted(pages.items(), key=lambda page: page[0] == MORE):
            tabs.addTab(holding(column(fields, None, margins=_PAGE_MARGINS)), title)
        if focused:
            focused.setFocus()

    def _show_differences(self, differences: Sequence[str], *, unlocks: bool) -> None:
        lines = [f"•  {line}" for line in differences]
        if unlocks:
            lines.append(
                tr(
                    "It has an update lock. The console lifts it, makes the change, and puts it "
                    "back even if the change fails."
                )
            )
        self._differences.tell("\n".join(lines))
        self.set_accept_text(tr("Unlock, change and relock") if unlocks else self._accept_text)

    async def _preview(self) -> None:
        show_commands(self.desk, (await self._whole()).xml(self.account))


async def tell_result(desk: Desk, done: Done) -> None:
    if not done.surprises:
        desk.say(done.message, Tone.GOOD)
        return
    desk.say(tr("{done}, but not as asked", done=done.message), Tone.WARN)
    await tell_surprises(desk, done.message, done.surprises)


async def tell_surprises(desk: Desk, done: str, surprises: Sequence[str]) -> None:
    dialog = Dialog(desk.front(), tr("The result is not what was asked"), width=600)
    dialog.add_text(tr("{done}. The registry accepted it, but when read again:", done=done))
    dialog.add(Notice("\n".join(f"•  {line}" for line in surprises), Tone.WARN))
    await dialog.ask()


async def confirm_and_perform(
    desk: Desk, account: Account, plan: Plan, ordered: float | None = None
) -> Done | None:
    ordered = ordered or time.time()
    intents = [request.intent for request in plan.requests(account)]
    if not await confirm_commands(desk, account, plan.summary, intents, plan.price):
        return None
    return await desk.work(perform(account, plan, ordered))


class PlanReview(PlanForm):
    """A finished plan, to be looked at before it is sent."""

    def __init__(
        self, desk: Desk, account: Account, plan: Plan, text: str, accept: str, **options: Any
    ) -> None:
        super().__init__(desk, account, plan.summary, accept, **options)
        self._plan = plan
        self.add_text(text)
        (self.cancel_button if options.get("danger") else self.accept_button).setFocus()

    def draft(self) -> Plan:
        return self._plan
