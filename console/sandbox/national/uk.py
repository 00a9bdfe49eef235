""".uk: domains are released to a tag, and accepted by a handshake."""

from console.sandbox import contacts
from console.sandbox.call import Call, notify
from console.sandbox.domains import deletable, usable_contact
from console.sandbox.extending import Flow, National
from console.sandbox.national import common
from console.sandbox.records import RECORD_TYPES, ContactRecord, DomainRecord
from console.sandbox.seed import OTHER, US
from console.sandbox.state import State
from console.sandbox.statuses import check_allowed
from console.sandbox.wire import Element, Outcome, Refusal, Writer, namespace, one, stamp, token

_BASE = "http://www.nominet.org.uk/epp/xml/"
_EXTENSIONS = {"contact": f"{_BASE}contact-nom-ext-1.0", "domain": f"{_BASE}domain-nom-ext-1.2"}
_RELEASE, _HANDSHAKE, _UNRENEW, _LIST, _NOTICE, _WARNING = (
    f"{_BASE}std-{name}"
    for name in (
        "release-1.0",
        "handshake-1.0",
        "unrenew-1.0",
        "list-1.0",
        "notifications-1.2",
        "warning-1.1",
    )
)
_BILLING = ("first-bill", "recur-bill", "auto-bill")
_SENT = {
    "contact": ("trad-name", "type", "co-no", "opt-out"),
    "domain": (
        *_BILLING,
        "next-bill",
        "auto-period",
        "next-period",
        "renew-not-required",
        "notes",
        "reseller",
    ),
}
_SHOWN = {
    "contact": _SENT["contact"],
    "domain": ("reg-status", *_BILLING, "auto-period", "next-bill", *_SENT["domain"][5:]),
}
_NEEDS_NUMBER = ("LTD", "PLC", "LLP")
_notice = Writer(_NOTICE, "n")


def _around(call: Call, flow: Flow) -> Outcome:
    if own := _OWN.get((namespace(call.body), call.verb)):
        return own(call)
    if call.verb == "transfer":
        raise Refusal(2101, "A domain is released by the registrar that holds it")
    common.require_local_form(call.body)
    if call.kind == "domain" and call.verb == "delete":
        return _cancel(call)
    if call.kind == "domain" and call.verb == "create" and one(call.body, "registrant") is None:
        raise Refusal(2003, "A domain needs its registrant")
    if call.kind == "domain" and (other := next(call.body.iter("{*}contact"), None)) is not None:
        raise Refusal(2306, "A domain has a registrant and no other contact", other)
    outcome = flow(call)
    if call.kind in _EXTENSIONS and call.verb in ("create", "update"):
        _take_fields(call, outcome)
    if call.kind in _EXTENSIONS and call.verb == "info":
        _show_fields(call, outcome)
    return outcome


def _take_fields(call: Call, outcome: Outcome) -> None:
    record = call.own(RECORD_TYPES[call.kind])
    sent = common.ordered_children(
        call.extension(_EXTENSIONS[call.kind], call.verb), _SENT[call.kind]
    )
    held = record.extras.get("uk", {}) | sent
    record.extras["uk"] = held = {name: texts for name, texts in held.items() if any(texts)}
    if held.get("type", [""])[0] in _NEEDS_NUMBER and "co-no" not in held:
        raise Refusal(2003, "A company needs its company number")
    if record.code and call.kind == "domain" and _WARNING in call.services:
        xml, name = Writer(_WARNING, "warning"), {"field-name": "domain:authInfo"}
        outcome.extensions.append(xml("ignored-field", "The authInfo was ignored.", **name))
    record.code = None
    call.state.put(record)


def _show_fields(call: Call, outcome: Outcome) -> None:
    record, uri = call.asked_about, _EXTENSIONS[call.kind]
    if record.sponsor != call.client_id or uri not in call.services:
        return
    held = dict(record.extras.get("uk", {}))
    if call.kind == "domain":
        lapses = held.get("renew-not-required") == ["Y"]
        held["reg-status"] = ["No longer required" if lapses else "Registered until expiry date."]
        held["renew-not-required"] = ["Y"] * lapses
    xml = Writer(uri, "nom")
    parts = (xml(name, text) for name in _SHOWN[call.kind] for text in held.get(name, ()))
    outcome.extensions.append(xml.infData(*parts))


def _cancel(call: Call) -> Outcome:
    call.state.remove(domain := deletable(call))
    data = _notice.cancData(_notice.domainName(domain.name), _notice.orig(call.client_id))
    notify(call.state, call.client_id, call.now, "Domain name cancelled", data)
    return Outcome()


def _release(call: Call) -> Outcome:
    sent = common.ordered_children(call.body, ("domainName", "registrarTag"))
    domain, tag = call.own(DomainRecord), next(iter(sent.get("registrarTag", ())), "")
    check_allowed(call, domain, "transfer")
    gainer = next((name for name in call.state.accounts() if name.lower() == tag.lower()), None)
    if gainer is None or gainer == call.client_id:
        raise Refusal(2306, "No other registrar has this tag", one(call.body, "registrarTag"))
    if "offer" in domain.extras:
        raise Refusal(2300, "It has been released already", call.name_element())
    if gainer == US:  # only this tag asks for handshakes
        _offer(call.state, domain, gainer, call.now)
        return Outcome(1001, Writer(_RELEASE, "release").releasePending("A handshake is needed."))
    _tell_gainer(call.state, domain, gainer, call.now, "Registrar changed")
    _move(call.state, domain, gainer, call.now)
    return Outcome()


def _offer(state: State, domain: DomainRecord, gainer: str, now: float) -> None:
    case = state.new_roid("case")[1:].partition("-")[0]
    domain.extras["offer"] = {"case": case, "gainer": gainer}
    state.put(domain)
    _tell_gainer(state, domain, gainer, now, "A change of registrar needs your answer", case)


def _tell_gainer(
    state: State, domain: DomainRecord, gainer: str, now: float, text: str, case: str = ""
) -> None:
    holder = state.get(ContactRecord, domain.registrant or "")
    assert holder is not None
    data = _notice.rcData(
        _notice.orig(domain.sponsor),
        _notice.registrarTag(gainer),
        _notice.maybe("caseId", case),
        _listed(_notice, domain),
        contacts.info_data(state, holder),
    )
    notify(state, gainer, now, text, data)


def _listed(xml: Writer, domain: DomainRecord) -> Element:
    return xml.domainListData(xml.domainName(domain.name), noDomains="1")


def _tell_loser(state: State, domain: DomainRecord, gainer: str, now: float, text: str) -> None:
    account, tags = _notice.accountId(domain.registrant), _notice("from", domain.sponsor)
    data = _notice.relData(account, tags, _notice.registrarTag(gainer), _listed(_notice, domain))
    notify(state, domain.sponsor, now, text, data)


def _move(state: State, domain: DomainRecord, gainer: str, now: float, holder: str = "") -> None:
    _tell_loser(state, domain, gainer, now, "Domains released")
    if not holder and (copy := state.get(ContactRecord, domain.registrant or "")):
        copy.roid, copy.sponsor = state.new_roid("contact"), gainer
        holder = copy.name = copy.roid.partition("-")[0]
        state.put(copy)
    domain.registrant = holder
    common.hand_over(state, domain, gainer, now)


def _answer(call: Call) -> Outcome:
    sent = common.ordered_children(call.body, ("caseId", "registrant"))
    wanted = {"case": token(one(call.body, "caseId")), "gainer": call.client_id}
    offered = (
        item for item in common.every_domain(call.state) if item.extras.get("offer") == wanted
    )
    if (domain := next(offered, None)) is None:
        raise Refusal(2303, "There is no such open case", one(call.body, "caseId"))
    del domain.extras["offer"]
    if call.verb == "reject":
        call.state.put(domain)
        _tell_loser(call.state, domain, call.client_id, call.now, "Handshake rejected")
        return Outcome()
    holder = usable_contact(call, call.body[1]) if "registrant" in sent else ""
    _move(call.state, domain, call.client_id, call.now, holder)
    xml = Writer(_HANDSHAKE, "handshake")
    return Outcome(data=xml.hanData(xml.caseId(wanted["case"]), _listed(xml, domain)))


def _unrenew(call: Call) -> Outcome:
    domain = call.own(DomainRecord)
    if not domain.renewals:
        raise Refusal(2306, "It has no renewal to undo", call.name_element())
    _, domain.expires = domain.renewals.pop()
    call.save_update(domain)
    return Outcome()


def _list(call: Call) -> Outcome:
    sent = common.ordered_children(call.body, ("month", "expiry"))
    if len(sent) != 1:
        raise Refusal(2001, "A list takes a month of registration, or one of expiry")
    names = [
        domain.name
        for domain in common.every_domain(call.state)
        if domain.sponsor == call.client_id
        and (stamp(domain.expires if "expiry" in sent else domain.created) or "")[:7]
        == token(call.body[0])
    ]
    xml = Writer(_LIST, "list")
    return Outcome(data=xml.listData(*map(xml.domainName, names), noDomains=str(len(names))))


def _seed(state: State) -> None:
    for contact in common.every_contact(state):
        contact.code, contact.extras["uk"] = None, {"type": ["UNKNOWN"], "opt-out": ["N"]}
        state.put(contact)
    domains = common.every_domain(state)
    for domain in domains:
        domain.code, domain.contacts, domain.deletion = None, [], None
        domain.statuses.pop("pendingDelete", None)
        state.put(domain)
    for domain in [item for item in domains if item.sponsor == OTHER and not item.statuses][:2]:
        _offer(state, domain, US, state.now())


_OWN: dict[tuple[str, str], Flow] = {
    (_RELEASE, "release"): _release,
    (_HANDSHAKE, "accept"): _answer,
    (_HANDSHAKE, "reject"): _answer,
    (_UNRENEW, "unrenew"): _unrenew,
    (_LIST, "list"): _list,
}
REGISTRY = National(
    (*_EXTENSIONS.values(), _RELEASE, _HANDSHAKE, _UNRENEW, _LIST, _NOTICE, _WARNING),
    (),
    _around,
    _seed,
)
