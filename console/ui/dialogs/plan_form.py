"""Forms that end in commands to the registry."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QTabWidget

from console.i18n import tr
from console.ui.desk import Desk
from console.ui.dialogs.base import Fields
from console.ui.dialogs.confirm import confirm_commands
from console.ui.dialogs.form import Form
from console.ui.dialogs.frames import show_commands
from console.ui.dialogs.parts import FormPart, Occasion
from console.ui.theme import Tone
from console.ui.widgets.basics import Notice, button, column, holding, named
from console.workflows.plans import Done, NothingToChange, Plan, perform
from console.workflows.registry import Registry

_PAGE_MARGINS = (0, 12, 0, 0)


class PlanForm(Form):
    def __init__(
        self, desk: Desk, registry: Registry, title: str, accept: str, **options: Any
    ) -> None:
        super().__init__(desk, title, accept, profile=registry.profile, **options)
        self.registry = registry
        self.occasion: Occasion | None = None  # decides which extensions add their parts
        self.parts: list[FormPart] = []
        self.result_of_plan: Done | None = None
        self._accept_text = accept
        self._differences = Notice()
        self._show_xml = button(tr("Show XML"), lambda: self.attempt(self._preview()))
        self.add_side_button(self._show_xml)

    def draft(self) -> Plan:
        """The plan as far as it is known without asking the registry."""
        raise NotImplementedError

    async def plan(self) -> Plan:
        return self.draft()

    def check(self) -> None:
        self._show_differences((), unlocks=False)
        try:
            plan = self._amended(self.draft())
        except NothingToChange as nothing:
            plan = self._filled_by_parts(nothing)
        plan.requests(self.registry)
        self._show_differences(plan.differences, unlocks=plan.unlocks)

    def recheck(self) -> None:
        super().recheck()
        self._show_xml.setEnabled(self.is_valid and self.accept_button.isEnabled())

    async def run(self) -> Done | None:
        self._add_parts()
        self.add(self._differences)
        if not await self.fill_in() or self.result_of_plan is None:
            return None
        self.desk.say(self.result_of_plan.message, Tone.GOOD)
        return self.result_of_plan

    async def carry_out(self) -> bool:
        self.result_of_plan = await confirm_and_perform(
            self.desk, self.registry, await self._whole()
        )
        return self.result_of_plan is not None

    async def _whole(self) -> Plan:
        try:
            return self._amended(await self.plan())
        except NothingToChange as nothing:
            return self._filled_by_parts(nothing)

    def _amended(self, plan: Plan) -> Plan:
        for part in self.parts:
            plan = part.amend(plan)
        return plan

    def _filled_by_parts(self, nothing: NothingToChange) -> Plan:
        if nothing.empty is None or (plan := self._amended(nothing.empty)) == nothing.empty:
            raise nothing
        return plan

    def _add_parts(self) -> None:
        pages: dict[str, Fields] = {}
        for part in self.desk.form_parts:
            if part.belongs_in(self):
                self.parts.append(part(self, pages.setdefault(part.tab, Fields())))
        beneath = pages.pop("", None)
        if pages:
            self._move_into_tabs(pages)
        if beneath:
            self.add(beneath)

    def _move_into_tabs(self, pages: dict[str, Fields]) -> None:
        focused = self.focusWidget()
        own = column(spacing=10, margins=_PAGE_MARGINS)
        while item := self.body.takeAt(0):
            if layout := item.layout():
                own.addLayout(layout)
            elif widget := item.widget():
                own.addWidget(widget)
        own.addStretch(1)
        tabs = named(QTabWidget(), tr("Parts of the form"))
        self.add(tabs)
        tabs.addTab(holding(own), tr("General"))
        for title, fields in pages.items():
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
        show_commands(self.desk, (await self._whole()).xml(self.registry))


async def confirm_and_perform(desk: Desk, registry: Registry, plan: Plan) -> Done | None:
    intents = [request.intent for request in plan.requests(registry)]
    if not await confirm_commands(desk, registry, plan.summary, intents):
        return None
    return await desk.work(perform(registry, plan))


class PlanReview(PlanForm):
    """A finished plan, to be looked at before it is sent."""

    def __init__(
        self, desk: Desk, registry: Registry, plan: Plan, text: str, accept: str, **options: Any
    ) -> None:
        super().__init__(desk, registry, plan.summary, accept, **options)
        self._plan = plan
        self.add_text(text)
        (self.cancel_button if options.get("danger") else self.accept_button).setFocus()

    def draft(self) -> Plan:
        return self._plan
