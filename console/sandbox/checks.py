"""Whether names are free."""

from console.sandbox.call import Call, is_host_name, name_in
from console.sandbox.records import ContactRecord, DomainRecord, Record
from console.sandbox.wire import WRITERS, Outcome, Refusal, token

MAX_NAMES = 1000
_RESERVED = ("nic", "whois", "registry")


def objection(call: Call, record_type: type[Record], name: str) -> tuple[int, str] | None:
    """Why nobody could have this name, as a result code and at most 32 characters."""
    if record_type is ContactRecord:
        return None
    if not is_host_name(name):
        return 2005, "Not a valid name"
    if record_type is not DomainRecord:
        return None
    label, _, zone = name.partition(".")
    if zone not in call.options.zones:
        return 2306, "Not in .example or .test"
    if label[2:4] == "--" and not _is_a_label(label):
        return 2005, "Not a valid international name"
    return (2306, "Reserved") if label in _RESERVED else None


def _is_a_label(label: str) -> bool:
    import idna

    try:
        return idna.encode(idna.decode(label)).decode() == label and label.startswith("xn--")
    except UnicodeError:
        return False


def check(record_type: type[Record], call: Call) -> Outcome:
    if len(call.body) > MAX_NAMES:
        raise Refusal(2306, f"A check takes at most {MAX_NAMES} names")
    xml = WRITERS[record_type.kind]
    answers = []
    for element in call.body:
        name = name_in(element, record_type)
        _, reason = objection(call, record_type, name) or (0, "")
        reason = reason or ("In use" if call.state.exists(record_type.kind, name) else "")
        verdict = xml(record_type.key, token(element), avail="0" if reason else "1")
        answers.append(xml.cd(verdict, xml.maybe("reason", reason)))
    return Outcome(data=xml.chkData(*answers))
