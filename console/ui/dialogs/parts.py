"""What an extension adds to a form that it does not own."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from console.epp.command import CommandExtension
from console.epp.namespaces import Kind
from console.ui.dialogs.base import Fields
from console.workflows.plans import Plan

if TYPE_CHECKING:
    from console.ui.dialogs.plan_form import PlanForm


@dataclass(frozen=True)
class Occasion:
    kind: Kind
    verb: str


NEW_DOMAIN = Occasion(Kind.DOMAIN, "create")
TRANSFER = Occasion(Kind.DOMAIN, "transfer")


class FormPart:
    uris: ClassVar[tuple[str, ...]] = ()  # one must be live, if it names any
    occasions: ClassVar[tuple[Occasion, ...]] = (NEW_DOMAIN,)
    tab: ClassVar[str] = ""  # none: beneath the form's own fields

    def __init__(self, form: "PlanForm", fields: Fields) -> None:
        self.form = form
        self.answers: dict[Any, Any] = {}  # the registry's, by question

    @classmethod
    def belongs_in(cls, form: "PlanForm") -> bool:
        is_live = not cls.uris or not form.registry.features.services.isdisjoint(cls.uris)
        return is_live and form.occasion in cls.occasions

    def amend(self, plan: Plan) -> Plan:
        """Add what the user typed here. May raise InputError, as any field may."""
        return plan

    def clear(self) -> None:
        """What it showed was about an earlier plan."""

    def for_checks(self) -> tuple[CommandExtension, ...]:
        """What a check of the form's name must carry too."""
        return ()

    def question(self, plan: Plan) -> Any:
        """What the registry must be asked before this plan is sent, if anything."""
        return None

    async def ask(self, question: Any) -> bool:
        """Put the answer in `answers`, and return whether the user must see it first."""
        return False
