"""Prices, in the five versions whose schemas are published. Every session pays them."""

from decimal import Decimal

from console.sandbox.call import Call, read_months
from console.sandbox.credit import available, set_available
from console.sandbox.domains import ADD_GRACE
from console.sandbox.extending import Extension, Flow
from console.sandbox.records import DomainRecord
from console.sandbox.wire import (
    WRITERS,
    Element,
    Outcome,
    Refusal,
    Writer,
    attribute,
    every,
    one,
    token,
)

_URIS = {"1.0": "urn:ietf:params:xml:ns:epp:fee-1.0"} | {
    version: f"urn:ietf:params:xml:ns:fee-{version}" for version in ("0.23", "0.12", "0.11", "0.6")
}
_WRITERS = {version: Writer(uri, "fee") for version, uri in _URIS.items()}
_CURRENCY = "USD"
_PREMIUM_LABELS = ("gold", "hotel", "coffee", "premium")
_PAID = "paid in the add grace period"
_RESULT_TAGS = {"create": "creData", "renew": "renData", "transfer": "trnData", "update": "updData"}


def _class_of(name: str) -> str:
    return "premium" if name.partition(".")[0] in _PREMIUM_LABELS else "standard"


def _price(name: str, command: str, months: int) -> Decimal:
    if command == "restore":
        return Decimal("40.00")
    yearly = Decimal(250 if _class_of(name) == "premium" else 12)
    is_paid = command in ("create", "renew", "transfer")
    return (yearly * months * is_paid / 12).quantize(Decimal("0.01"))


def _check_currency(sent: Element) -> None:
    for currency in sent.iter("{*}currency"):
        if token(currency) != _CURRENCY:
            raise Refusal(2004, f"Prices are in {_CURRENCY}", currency)


def _terms(xml: Writer, name: str, command: str, asked: Element) -> list[Element]:
    period = one(asked, "period")
    return [
        xml.period(token(period) or "1", unit=attribute(period, "unit", "y")),
        xml.fee(str(_price(name, command, read_months(asked)))),
    ]


def _quotes(version: str, call: Call, sent: Element) -> Element:
    xml = _WRITERS[version]
    if version == "0.6":
        return xml.chkData(*(_flat_quote(xml, xml.name(token(item[0])), item) for item in sent))
    answers = []
    for name in map(token, call.body):
        nested = xml.object(WRITERS["domain"].name(name))
        if version == "0.11":
            answers.append(_flat_quote(xml, nested, sent))
            continue
        # Version 1.0 has one class for the name, and the drafts one for each command.
        once, each = (_class_of(name), None) if version == "1.0" else (None, _class_of(name))
        commands = (
            xml.command(*_terms(xml, name, verb, asked), xml.maybe("class", each), name=verb)
            for asked in every(sent, "command")
            if (verb := attribute(asked, "name", "create"))
        )
        subject = nested if version == "0.12" else xml.objID(name)
        answers.append(xml.cd(subject, xml.maybe("class", once), *commands))
    return xml.chkData(None if version == "0.11" else xml.currency(_CURRENCY), *answers)


def _flat_quote(xml: Writer, subject: Element, asked: Element) -> Element:
    name, verb = token(subject) or token(subject[0]), token(one(asked, "command"))
    head = [xml.currency(_CURRENCY), xml.command(verb)]
    ordered = reversed(head) if len(subject) else head  # 0.11 swapped the two
    return xml.cd(subject, *ordered, *_terms(xml, name, verb, asked), xml("class", _class_of(name)))


def _paid_command(call: Call) -> str | None:
    if call.verb == "update":
        restore = one(call.body.getroottree().getroot(), "command/extension/update/restore")
        return "restore" if attribute(restore, "op") == "request" else None
    if call.verb == "transfer":
        return "transfer" if attribute(call.body.getparent(), "op") == "request" else None
    return call.verb if call.verb in ("create", "renew") else None


def _around(call: Call, flow: Flow) -> Outcome:
    if (call.kind, call.verb) == ("domain", "delete"):
        return _delete_and_refund(call, flow)
    outcome = flow(call)
    command = _paid_command(call) if call.kind == "domain" else None
    if not command and (call.kind, call.verb) != ("domain", "check"):
        return outcome
    found = (
        (v, call.extension(uri, call.verb)) for v, uri in _URIS.items() if uri in call.services
    )
    candidates = sorted(found, key=lambda pair: pair[1] is None)
    version, sent = candidates[0] if candidates else (None, None)
    if sent is not None:
        _check_currency(sent)
    if command:
        outcome.extensions += _charge(call, command, version, sent)
    elif version and sent is not None:
        outcome.extensions.append(_quotes(version, call, sent))
    else:
        _withhold_premium_names(outcome)
    return outcome


def _new_domain(call: Call) -> DomainRecord | None:
    """The one that the command names, while it is in its add grace period."""
    domain = call.state.get(DomainRecord, call.name(DomainRecord))
    return domain if domain and call.now - domain.created < ADD_GRACE else None


def _delete_and_refund(call: Call, flow: Flow) -> Outcome:
    before = _new_domain(call)
    paid = before.extras.get(_PAID) if before else None
    outcome = flow(call)
    if paid is None:
        return outcome
    if kept := _new_domain(call):  # it may be restored, and is refunded only once
        del kept.extras[_PAID]
        call.state.put(kept)
    left = set_available(call, available(call) + Decimal(paid))
    for xml in [_WRITERS[version] for version, uri in _URIS.items() if uri in call.services][:1]:
        credit = xml.credit(f"-{paid}", description="Deleted in the add grace period")
        outcome.extensions.append(
            xml.delData(xml.currency(_CURRENCY), credit, xml.balance(str(left)))
        )
    return outcome


def _withhold_premium_names(outcome: Outcome) -> None:
    """RFC 8748 section 4: a check that does not ask the price finds them unavailable."""
    for answer in every(outcome.data, "cd"):
        if _class_of(token(answer[0]).lower()) == "premium" and answer[0].get("avail") == "1":
            answer[0].set("avail", "0")
            answer.append(WRITERS["domain"].reason("Its price must be agreed"))


def _charge(call: Call, command: str, version: str | None, sent: Element | None) -> list[Element]:
    name = token(call.name_element()).lower()
    price = _price(name, command, read_months(call.body))
    if sent is None and _class_of(name) == "premium" and command != "restore":
        raise Refusal(2003, "The price of a premium name must be agreed", call.name_element())
    if sent is not None and sum(Decimal(token(fee)) for fee in every(sent, "fee")) != price:
        raise Refusal(2004, f"The price is {price} {_CURRENCY}")
    left = set_available(call, available(call) - price)
    if command in ("create", "renew") and (domain := _new_domain(call)):
        domain.extras[_PAID] = str(Decimal(domain.extras.get(_PAID, 0)) + price)
        call.state.put(domain)
    if version is None:
        return []
    xml = _WRITERS[version]
    told = None if (version, call.verb) == ("0.11", "transfer") else xml.balance(str(left))
    return [xml(_RESULT_TAGS[call.verb], xml.currency(_CURRENCY), xml.fee(str(price)), told)]


EXTENSION = Extension(tuple(_URIS.values()), _around, in_every_session=True)
