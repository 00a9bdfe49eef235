""".eu: contacts have one role each, the registry makes the codes, and a transfer is immediate."""

import secrets

from console.sandbox import domains
from console.sandbox.call import Call, extended_expiry, notify
from console.sandbox.extending import Flow, National
from console.sandbox.national import common
from console.sandbox.records import DAY, ContactRecord, DomainRecord
from console.sandbox.seed import US
from console.sandbox.state import State
from console.sandbox.statuses import check_allowed
from console.sandbox.transfers import transfer_data
from console.sandbox.wire import (
    WRITERS,
    Element,
    Outcome,
    Refusal,
    Writer,
    attribute,
    every,
    namespace,
    one,
    stamp,
    token,
)

_CONTACT, _DOMAIN, _CODE, _POLL, _FINANCE = (
    f"http://www.eurid.eu/xml/epp/{name}"
    for name in (
        "contact-ext-1.4",
        "domain-ext-2.6",
        "authInfo-1.1",
        "poll-1.2",
        "registrarFinance-1.0",
    )
)
_CONTACT_FIELDS = ("type", "vat", "lang", "whoisEmail", "naturalPerson", "countryOfCitizenship")
_OWN_ROLES = ("onsite", "reseller")
_CODE_LIFE = 40 * DAY
_xml = Writer(_DOMAIN, "domain-ext")


def _around(call: Call, flow: Flow) -> Outcome:
    if namespace(call.body) == _FINANCE:
        xml, funds = Writer(_FINANCE, "finance"), "10000.00"
        parts = (
            xml.paymentMode("PRE_PAYMENT"),
            xml.availableAmount(funds),
            xml.accountBalance(funds),
        )
        return Outcome(data=xml.infData(*parts))
    if call.kind == "contact":
        return _of_contact(call, flow)
    own = {
        "info": _info,
        "create": _change,
        "update": _change,
        "delete": _delete,
        "transfer": _transfer,
    }
    return own[call.verb](call, flow) if call.kind == "domain" and call.verb in own else flow(call)


def _of_contact(call: Call, flow: Flow) -> Outcome:
    if call.verb in ("check", "transfer"):
        raise Refusal(2101, f"Contacts have no {call.verb} here")
    common.require_local_form(call.body)
    if call.verb == "create":
        call.name_element().text = call.state.new_roid("contact").partition("-")[0].lower()
    outcome = flow(call)
    if call.verb == "info" and _CONTACT in call.services:
        xml, held = Writer(_CONTACT, "contact-ext"), call.asked_about.extras["eu"]
        parts = (xml(name, held[name][0]) for name in _CONTACT_FIELDS if name in held)
        outcome.extensions.append(xml.infData(*parts))
    if call.verb in ("create", "update"):
        contact, sent = call.own(ContactRecord), call.extension(_CONTACT, call.verb)
        is_new = call.verb == "create"
        given = common.ordered_children(
            sent if is_new else one(sent, "chg"), _CONTACT_FIELDS[not is_new :]
        )
        held = contact.extras.get("eu", {}) | given
        contact.code, contact.extras["eu"] = (
            None,
            {key: held[key] for key in held if any(held[key])},
        )
        if missing := {"type", "lang", "naturalPerson"} - contact.extras["eu"].keys():
            raise Refusal(2003, f"A contact needs {', '.join(sorted(missing))}")
        call.state.put(contact)
    return outcome


def _info(call: Call, flow: Flow) -> Outcome:
    outcome, domain = flow(call), call.existing(DomainRecord)
    common.drop_from(outcome, "contact", lambda part: part.get("type") in _OWN_ROLES)
    for status in every(outcome.data, "status[@s='pendingDelete']"):  # quarantine is told apart
        status.set("s", "ok")
    common.drop_from(outcome, "authInfo")
    if _DOMAIN in call.services:
        outcome.extensions.append(_state_of(call, domain))
    if (asked := call.extension(_CODE, "info")) is not None:
        _make_or_revoke_code(call, asked, outcome)
    return outcome


def _state_of(call: Call, domain: DomainRecord) -> Element:
    is_ours, own = domain.sponsor == call.client_id, domain.extras.get("eu", {})
    flags = {
        "onHold": False,
        "reserved": False,
        "quarantined": bool(domain.deletion),
        "suspended": False,
        "seized": False,
    }
    contacts = (
        _xml.contact(name, type=role) for role, name in domain.contacts if role in _OWN_ROLES
    )
    return _xml.infData(
        *(_xml(name, str(is_so).lower()) for name, is_so in flags.items()),
        _xml.maybe(
            "availableDate", stamp(domain.deletion["purge_at"]) if domain.deletion else None
        ),
        _xml.maybe("deletionDate", own.get("delDate")),
        *(contacts if is_ours else ()),
        _xml.delayed("false"),
        _xml.maxExtensionPeriod(str(max(9 - int((domain.expires - call.now) // (365 * DAY)), 0))),
        _xml.registrantCountry("BE"),
        _xml.maybe("registrarReference", own.get("registrarReference") if is_ours else None),
    )


def _make_or_revoke_code(call: Call, asked: Element, outcome: Outcome) -> None:
    domain = call.own(DomainRecord)
    if one(asked, "cancel") is not None:
        domain.code = None
    else:
        domain.code = domain.code or "-".join(secrets.token_hex(2).upper() for _ in range(4))
        assert outcome.data is not None
        names = WRITERS["domain"]
        outcome.data.append(names.authInfo(names.pw(domain.code)))
        xml = Writer(_CODE, "authInfo")
        outcome.extensions.append(xml.infData(xml.validUntil(stamp(call.now + _CODE_LIFE))))
    call.state.put(domain)


def _change(call: Call, flow: Flow) -> Outcome:
    if any(token(code) for code in call.body.iter("{*}pw")) and call.verb == "update":
        raise Refusal(2306, "The registry makes the transfer code")
    outcome, sent = flow(call), call.extension(_DOMAIN, call.verb)
    domain, is_new = call.own(DomainRecord), call.verb == "create"
    domain.code = None if is_new else domain.code
    for contact in every(sent, "rem/contact"):
        if (pair := [attribute(contact, "type"), token(contact)]) not in domain.contacts:
            raise Refusal(2306, "The domain does not have this contact", contact)
        domain.contacts.remove(pair)
    domains.add_parts(call, domain, sent if is_new else one(sent, "add"))
    for part in () if sent is None else sent.iter("{*}nsgroup", "{*}keygroup"):
        raise Refusal(2303, "There is no such group", part)
    for reference in () if sent is None else sent.iter("{*}registrarReference"):
        domain.extras.setdefault("eu", {})["registrarReference"] = token(reference)
    _check_roles(call, domain)
    call.state.put(domain)
    return outcome


def _check_roles(call: Call, domain: DomainRecord) -> None:
    roles = {role for role, _ in domain.contacts}
    if not (domain.registrant and "billing" in roles and roles & {"tech", "onsite"}):
        raise Refusal(
            2003,
            "A domain needs a registrant, a billing contact, and a technical or an on-site one",
        )
    for role, name in (("registrant", domain.registrant), *domain.contacts):
        contact = call.state.get(ContactRecord, name)
        if contact is None or contact.extras["eu"]["type"] != [role]:
            raise Refusal(2306, f"The contact {name} is not of the type {role}")


def _delete(call: Call, flow: Flow) -> Outcome:
    sent, domain = call.extension(_DOMAIN, "delete"), call.own(DomainRecord)
    own = domain.extras.setdefault("eu", {})
    if one(sent, "cancel") is not None:
        if not (own.pop("delDate", None) or domain.deletion):
            raise Refusal(2304, "It is not deleted", call.name_element())
        domain.statuses.pop("pendingDelete", None)
        domain.deletion = None
    else:
        check_allowed(call, domain, "delete")
        own["delDate"] = token(one(sent, "schedule/delDate")) or stamp(call.now)
        if sent is None:
            domains.begin_deletion(call, domain)
            _tell(call.state, domain.sponsor, domain, "QUARANTINED", "Domain name quarantined")
    call.save_update(domain)
    return Outcome()


def _transfer(call: Call, flow: Flow) -> Outcome:
    operation, domain = attribute(call.body.getparent(), "op"), call.existing(DomainRecord)
    if operation == "query":
        return flow(call)
    if operation != "request":
        raise Refusal(2102, "A transfer needs no answer here")
    if domain.sponsor == call.client_id:
        raise Refusal(2106, "You hold this domain already", call.name_element())
    if (
        not call.knows_code(domain)
        or (sent := one(call.extension(_DOMAIN, "transfer"), "request")) is None
    ):
        raise Refusal(2003, "A transfer needs the code, and your own contacts")
    check_allowed(call, domain, "transfer")
    common.ordered_children(
        sent, ("registrant", "contact", "ns", "nsgroup", "keygroup", "registrarReference")
    )
    domain.contacts, domain.code, domain.extras["eu"] = [], None, {}
    domain.nameservers = domain.nameservers if one(sent, "ns") is None else {}
    domains.add_parts(call, domain, sent)
    domain.registrant = next(
        (domains.usable_contact(call, part) for part in every(sent, "registrant")), None
    )
    _check_roles(call, domain)
    loser, domain.expires = domain.sponsor, extended_expiry(call, domain.expires)
    domain.transfer = {
        **{"status": "serverApproved", "gainer": call.client_id, "loser": loser, "actor": loser},
        **{"requested": call.now, "act_by": call.now, "expires": domain.expires},
    }
    common.hand_over(call.state, domain, call.client_id, call.now)
    _tell(call.state, loser, domain, "TRANSFERRED_AWAY", "Domain name transferred", call.client_id)
    return Outcome(data=transfer_data(domain))


def _tell(
    state: State, whom: str, domain: DomainRecord, action: str, text: str, registrar: str = ""
) -> None:
    xml = Writer(_POLL, "poll")
    about = xml.context("DOMAIN"), xml.objectType("DOMAIN"), xml.object(domain.name)
    data = xml.pollData(
        *about, xml.action(action), xml.code("1700"), xml.maybe("registrar", registrar)
    )
    notify(state, whom, state.now(), f"{text}: {domain.name}", data)


def _seed(state: State) -> None:
    roles = {"hostmaster": "tech", "old-billing": "billing"}
    for contact in common.every_contact(state):
        kind = roles.get(contact.name, "registrant")
        contact.extras["eu"] = {"type": [kind], "lang": ["en"], "naturalPerson": ["false"]}
        contact.code = None
        state.put(contact)
    for domain in common.every_domain(state):
        domain.contacts = [[role, name] for name, role in roles.items()] * (domain.sponsor == US)
        domain.code = None if domain.sponsor == US else domain.code
        domain.registrant = "acme-it" if domain.registrant in roles else domain.registrant
        state.put(domain)


REGISTRY = National((_CONTACT, _DOMAIN, _CODE, _POLL, _FINANCE), (_FINANCE,), _around, _seed)
