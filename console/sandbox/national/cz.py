"""FRED, as at .cz: objects of its own, sets in the place of hosts, and transfers at once."""

import hmac
import re
from collections.abc import Callable

from console.sandbox import checks, credit
from console.sandbox.call import Call, check_expiry_quoted, extended_expiry, new_code, notify
from console.sandbox.extending import Flow, National
from console.sandbox.national import cz_objects
from console.sandbox.national.common import every_contact, every_domain
from console.sandbox.national.cz_objects import TYPES, URIS, XML, name_of
from console.sandbox.records import DAY, DomainRecord, Record
from console.sandbox.seed import US
from console.sandbox.state import State
from console.sandbox.wire import (
    Element,
    Outcome,
    Refusal,
    attribute,
    local_name,
    namespace,
    one,
    stamp,
    token,
)

_PORTION = 10
_NEW_ID = re.compile(r"(?=.{1,30}$)[a-zA-Z0-9](-?[a-zA-Z0-9])*")
_fred = XML["fred"]
_KINDS = {uri: kind for kind, uri in URIS.items()}


def _day(seconds: float) -> str:
    return str(stamp(seconds))[:10]


def _existing(call: Call, kind: str, *, is_own: bool = True) -> Record:
    if (record := call.state.get(TYPES[kind], name_of(call.body[0], kind))) is None:
        raise Refusal(2303, f"There is no such {kind}", call.body[0])
    if is_own and record.sponsor != call.client_id:
        raise Refusal(2201, f"Another registrar holds this {kind}", call.body[0])
    if f"server{call.verb.title()}Prohibited" in record.statuses:
        raise Refusal(2304, f"A status of the {kind} forbids this", call.body[0])
    return record


def _objection(call: Call, kind: str, name: str) -> tuple[int, str] | None:
    if call.state.exists(kind, name):
        return 2302, "already registered."
    return checks.objection(call, DomainRecord, name) if kind == "domain" else None


def _check(call: Call, kind: str) -> Element:
    xml, answers = XML[kind], []
    for element in call.body:
        _, reason = _objection(call, kind, name_of(element, kind)) or (0, "")
        verdict = xml(TYPES[kind].key, token(element), avail="0" if reason else "1")
        answers.append(xml.cd(verdict, xml.maybe("reason", reason)))
    return xml.chkData(*answers)


def _info(call: Call, kind: str) -> Element:
    record, xml = _existing(call, kind, is_own=False), XML[kind]
    statuses = list(record.statuses)
    if isinstance(record, DomainRecord):
        statuses += ["outzone"] * ("nsset" not in record.extras["sets"])
        statuses += ["expired"] * (record.expires < call.now)
    elif call.state.pointing_at(record, "uses", limit=1):
        statuses.append("linked")
    first, last = cz_objects.details(record)
    return xml.infData(
        xml(record.key, record.name),
        xml.roid(record.roid),
        *(xml.status(s=status) for status in statuses or ["ok"]),
        *first,
        xml.clID(record.sponsor),
        xml.crID(record.creator),
        xml.crDate(stamp(record.created)),
        xml.maybe("upID", record.updater),
        xml.maybe("upDate", stamp(record.updated)),
        _expiry(record),
        xml.maybe("trDate", stamp(record.transferred)),
        xml.maybe("authInfo", record.code if record.sponsor == call.client_id else None),
        *last,
    )


def _expiry(record: Record) -> Element | None:
    return XML["domain"].exDate(_day(record.expires)) if isinstance(record, DomainRecord) else None


def _create(call: Call, kind: str) -> Element:
    name, xml = name_of(call.body[0], kind), XML[kind]
    if kind != "domain" and not _NEW_ID.fullmatch(token(call.body[0])):
        raise Refusal(2001, "A new ID has up to 30 letters, digits and inner hyphens", call.body[0])
    if found := _objection(call, kind, name):
        raise Refusal(*found, call.body[0])
    more = {"expires": extended_expiry(call, call.now)} if kind == "domain" else {}
    record = _new(call.state, kind, name, call.client_id, **more)
    cz_objects.take(call, record, call.body)
    cz_objects.change_lists(call, record, None, call.body)
    call.state.put(record)
    return xml.creData(xml(record.key, name), xml.crDate(stamp(call.now)), _expiry(record))


def _new(state: State, kind: str, name: str, sponsor: str, **more: object) -> Record:
    make: Callable[..., Record] = TYPES[kind]
    origin = {"roid": state.new_roid(kind), "creator": sponsor, "created": state.now()}
    return make(name=name, sponsor=sponsor, code=new_code(), **origin, **more)


def _update(call: Call, kind: str) -> None:
    record = _existing(call, kind)
    cz_objects.change_lists(call, record, one(call.body, "rem"), one(call.body, "add"))
    cz_objects.take(call, record, one(call.body, "chg"))
    call.save_update(record)


def _renew(call: Call, kind: str) -> Element:
    if not isinstance(domain := _existing(call, kind), DomainRecord):
        raise Refusal(2001, "Only a domain is renewed")
    check_expiry_quoted(call, domain)
    domain.expires = extended_expiry(call, domain.expires)
    call.state.put(domain)
    return XML[kind].renData(XML[kind].name(domain.name), _expiry(domain))


def _delete(call: Call, kind: str) -> None:
    record = _existing(call, kind)
    if call.state.pointing_at(record, "uses", limit=1):
        raise Refusal(2305, f"This {kind} is in use", call.body[0])
    call.state.remove(record)


def _transfer(call: Call, kind: str) -> None:
    if attribute(call.body.getparent(), "op") != "request":
        raise Refusal(2001, "A transfer is only ever requested")
    record, xml = _existing(call, kind, is_own=False), XML[kind]
    if record.sponsor == call.client_id:
        raise Refusal(2106, f"You hold this {kind} already", call.body[0])
    code = token(one(call.body, "authInfo"))
    if not code or not hmac.compare_digest(code.encode(), (record.code or "").encode()):
        raise Refusal(2201, "The transfer code does not match", call.body[0])
    news = (xml(record.key, record.name), xml.trDate(stamp(call.now)), xml.clID(call.client_id))
    notify(call.state, record.sponsor, call.now, "", xml.trnData(*news))
    record.sponsor, record.transferred, record.code = call.client_id, call.now, new_code()
    call.state.put(record)


_FLOWS: dict[str, Callable[[Call, str], Element | None]] = {
    "check": _check,
    "info": _info,
    "create": _create,
    "update": _update,
    "renew": _renew,
    "delete": _delete,
    "transfer": _transfer,
}


def _around(call: Call, flow: Flow) -> Outcome:
    if call.verb not in _FLOWS or not len(call.body):
        raise Refusal(2001, f"There is no such command as {call.verb}")
    return Outcome(data=_FLOWS[call.verb](call, _KINDS[namespace(call.body)]))


def _bare(call: Call, listed: list[str]) -> Outcome:
    if call.verb == "creditInfo":
        amount = _fred.credit(str(credit.available(call)))
        return Outcome(data=_fred.resCreditInfo(_fred.zoneCredit(_fred.zone("cz"), amount)))
    if (kind := call.verb.removeprefix("list").lower()[:-1]) in TYPES:
        listed[:] = call.state.names(kind, call.client_id)
        return Outcome(data=_fred.infoResponse(_fred.count(str(len(listed)))))
    if call.verb == "getResults":
        portion, listed[:] = listed[:_PORTION], listed[_PORTION:]
        return Outcome(data=_fred.resultsList(*map(_fred.item, portion)))
    if local_name(call.body) != "sendAuthInfo" or (named := one(call.body, "*/*")) is None:
        raise Refusal(2101, f"There is no {call.verb} here")
    kind = _KINDS.get(namespace(named), "")
    if not call.state.exists(kind, name_of(named, kind)):
        raise Refusal(2303, f"There is no such {kind}", named)
    return Outcome()


def _seed(state: State) -> None:
    for contact in every_contact(state):
        state.remove(contact)
        contact.name, contact.statuses = contact.name.upper(), {}
        state.put(contact)
    for domain in every_domain(state):
        domain.registrant = (domain.registrant or "").upper()
        domain.contacts = [["admin", domain.registrant]]
        domain.extras, domain.deletion = {"sets": {}}, None
        locks = (code for code in domain.statuses if code.endswith("Prohibited"))
        domain.statuses = {code: "" for code in locks if code.startswith("server")}
        if domain.nameservers:
            name = f"NS-{min(domain.nameservers).split('.')[-2].upper()}"
            if not state.exists("nsset", name):
                parts = {"members": domain.nameservers, "tech": ["HOSTMASTER"]}
                state.put(_new(state, "nsset", name, US, **parts))
            domain.extras["sets"]["nsset"], domain.nameservers = name, {}
        state.put(domain)
        if domain.sponsor == US and 0 < domain.expires - state.now() < 15 * DAY:
            xml = XML["domain"]
            due = xml.impendingExpData(xml.name(domain.name), _expiry(domain))
            notify(state, US, state.now(), "", due)


_OBJECTS = tuple(URIS[kind] for kind in TYPES)
REGISTRY = National(
    _OBJECTS,
    _OBJECTS,
    _around,
    _seed,
    has_own_objects=True,
    publishes=True,
    unannounced=(URIS["fred"],),
    bare=_bare,
)
