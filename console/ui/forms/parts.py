"""What an extension adds to a form that it does not own."""

from typing import Any, ClassVar

from console.epp.command import CommandExtension
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.i18n import tr
from console.records import dataclass
from console.safety.account import Account
from console.store.objects import StoredObject
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form
from console.workflows.plans.plan import Plan
from console.workflows.queries.availability import CheckedName


@dataclass(frozen=True)
class Occasion:
    kind: Kind
    verb: str


NEW_DOMAIN = Occasion(Kind.DOMAIN, "create")
TRANSFER = Occasion(Kind.DOMAIN, "transfer")
MORE = tr("More")  # the one tab of all that is rarely needed


class ExtensibleForm(Form):
    """What a part may use of the form that holds it."""

    def __init__(
        self, desk: Desk, account: Account, title: str, accept: str, **options: Any
    ) -> None:
        super().__init__(desk, title, accept, profile=account.profile, **options)
        self.account = account
        self.occasion: Occasion | None = None  # decides which extensions add their parts
        self.edited: ObjectInfo | None = None  # what an update starts from
        self.stored: StoredObject | None = None  # the same, with its extensions' data
        self.parts: list[FormPart] = []

    def typed_name(self) -> str:
        """The name that the form is about so far, as an A-label."""
        return ""

    def check_extensions(self) -> tuple[CommandExtension, ...]:
        return tuple(extension for part in self.parts for extension in part.for_checks())


class FormPart:
    """An extension declares its own as FORM_PART, in its `forms.py`."""

    uris: ClassVar[tuple[str, ...]] = ()  # one must be live, if it names any
    occasions: ClassVar[tuple[Occasion, ...]] = (NEW_DOMAIN,)
    tab: ClassVar[str] = ""  # none: beneath the form's own fields

    def __init__(self, form: ExtensibleForm, fields: Fields) -> None:
        self.form = form
        self.answers: dict[Any, Any] = {}  # the registry's, by question

    @classmethod
    def belongs_in(cls, form: ExtensibleForm) -> bool:
        is_live = not cls.uris or not form.account.features.services.isdisjoint(cls.uris)
        return is_live and form.occasion in cls.occasions

    @classmethod
    def tab_in(cls, form: ExtensibleForm) -> str:
        return cls.tab

    def applies_to(self, name: str) -> bool:
        """While it does not, its tab is hidden and it adds nothing."""
        return True

    def amend(self, plan: Plan) -> Plan:
        """Add what the user typed here. May raise InputError, as any field may."""
        return plan

    def clear(self) -> None:
        """What it showed was about an earlier plan."""

    def forget_answers(self) -> None:
        """The registry has refused, and an old answer may be why."""
        self.answers.clear()

    def for_checks(self) -> tuple[CommandExtension, ...]:
        """What a check of the form's name must carry too."""
        return ()

    def question(self, plan: Plan) -> Any:
        """What the registry must be asked before this plan is sent, if anything."""
        return None

    async def ask(self, question: Any) -> bool:
        """Put the answer in `answers`, and return whether the user must see it first."""
        return False


class CheckPart:
    """As FormPart, for the check of names. An extension declares its own as CHECK_PART."""

    uri: ClassVar[str]

    def for_checks(self) -> tuple[CommandExtension, ...]:
        return ()

    async def annotate(self, desk: Desk, account: Account, checked: dict[str, CheckedName]) -> None:
        """Add cautions to the answers."""
