"""The price, shown before anything is bought."""

from typing import Any

from console.epp.namespaces import Kind
from console.extensions.fee.wire import VERSIONS
from console.i18n import tr
from console.ui.forms.dialog import Fields
from console.ui.forms.parts import NEW_DOMAIN, TRANSFER, FormPart, Occasion
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.basics import label, restyle
from console.workflows.plans.agreeing import at_price, purchase_in
from console.workflows.plans.plan import Plan
from console.workflows.queries import prices
from console.workflows.queries.availability import check


class PricePart(FormPart):
    uris = tuple(VERSIONS.values())
    occasions = (
        NEW_DOMAIN,
        TRANSFER,
        Occasion(Kind.DOMAIN, "renew"),
        Occasion(Kind.DOMAIN, "restore"),
    )

    def __init__(self, form: PlanForm, fields: Fields) -> None:
        super().__init__(form, fields)
        self._price = label(role="heading", wrap=True)
        fields.add(tr("Price"), self._price)

    def clear(self) -> None:
        self._price.setText("–")

    def question(self, plan: Plan) -> Any:
        bought = purchase_in(plan.command)
        return (*bought, self.form.check_extensions()) if bought else None

    async def ask(self, question: Any) -> bool:
        name, purchase, extra = question
        asking = check(self.form.account, Kind.DOMAIN, [name], extra, purchase)
        self.answers[question] = (await self.form.desk.work(asking))[name]
        return True

    def amend(self, plan: Plan) -> Plan:
        if (question := self.question(plan)) not in self.answers:
            self._price.setText(tr("Asking…") if question else "–")
            return plan
        quote, refusal = self.answers[question].quote, self.answers[question].price_refusal
        is_premium = bool(quote and quote.is_premium)
        text = prices.describe_quote(quote, refusal)
        self._price.setText(tr("{price}, a premium name", price=text) if is_premium else text)
        restyle(self._price, "ink", "warn" if is_premium else "")
        if quote is None or quote.amount is None:
            return plan
        return at_price(self.form.account, plan, quote.currency, quote.fees)


FORM_PART = PricePart
