"""What a frame asks for, read from the frame itself.

The journal, the read-only rule and the confirmations all go by this, so a frame that a user
wrote is treated exactly like one that the console built.
"""

from console.epp.document import Element
from console.epp.extending import Extension, Verb, extension_of, extension_verb
from console.epp.names import canonical
from console.epp.namespaces import KIND_OF_NAMESPACE, Kind
from console.epp.national.commands import recognise
from console.epp.national.edge import as_standard
from console.epp.national.effects import EFFECTS
from console.epp.reader import Reader
from console.records import dataclass
from console.registries.model import Description
from console.registries.paths import name_of

_QUERIES = {"greeting", "hello", "login", "logout", "check", "info", "transfer-query", "poll-req"}
_BILLABLE = {"create", "renew", "transfer-request"}
_DESTRUCTIVE = {"delete", "transfer-approve"}
_HARMLESS = _QUERIES | {"create", "update", "transfer-reject", "transfer-cancel", "poll-ack"}
_ENVELOPE = ("creds", "extension", "clTRID")


@dataclass(frozen=True)
class Intent:
    verb: str  # "renew", "transfer-request", "poll-ack"
    kind: Kind | None = None
    target: str = ""  # the object's name, or the id of the message

    @property
    def label(self) -> str:
        return f"{self.kind}:{self.verb}" if self.kind else self.verb

    @property
    def changes(self) -> bool:
        """Whatever is not known to be a query counts as a change."""
        return self.verb not in _QUERIES

    @property
    def billable(self) -> bool:
        if verb := EFFECTS.get(self.verb) or extension_verb(self.verb):
            return verb.billable
        return self.verb in _BILLABLE and self.kind in (Kind.DOMAIN, None)

    @property
    def logs_in(self) -> bool:
        return self.verb in ("login", "change-password")

    @property
    def deletes(self) -> bool:
        verb = extension_verb(self.verb)
        return verb.deletes if verb else self.verb == "delete"

    @property
    def is_final(self) -> bool:
        """The object is lost to us by it, at once or in time."""
        return EFFECTS[self.verb].is_final if self.verb in EFFECTS else self.deletes

    @property
    def needs_confirmation(self) -> bool:
        if self.verb in EFFECTS:
            return not EFFECTS[self.verb].is_harmless
        return self.billable or self.verb in _DESTRUCTIVE or self.verb not in _HARMLESS


UNRECOGNISED = Intent("unrecognised")


def find_verb(root: Element) -> Reader:
    """The one element that says what to do; a missing one if there is none or several."""
    bodies = Reader(as_standard(root)).children()
    if len(bodies) == 1 and bodies[0].name == "extension":
        bodies = bodies[0].children()
        if not all(extension_of(body.namespace) for body in bodies):
            return Reader(None)
    if len(bodies) == 1 and bodies[0].name == "command":
        bodies = [part for part in bodies[0].children() if part.name not in _ENVELOPE]
    return bodies[0] if len(bodies) == 1 else Reader(None)


def find_extensions(root: Element) -> list[tuple[Extension, Reader]]:
    """The command's extension elements that the console knows."""
    parts = Reader(as_standard(root)).child("command").child("extension").children()
    return [(owner, part) for part in parts if (owner := extension_of(part.namespace))]


def read_intent(root: Element, chosen: Description | None = None) -> Intent:
    """`chosen` is the description that the profile works by."""
    standard = _standard_intent(root := as_standard(root))
    if not (own := recognise(root, chosen)):
        return standard
    command = own.described
    if command.is_query:
        # A query's mark must not let a change that stands beside it pass for one.
        is_alone = standard == UNRECOGNISED and _stands_alone(command.at.elements(root))
        return Intent("info") if is_alone else standard
    if standard.billable and not EFFECTS[command.does].billable:
        return standard
    if command.about == "domain" and own.names:
        names = (canonical(Kind.DOMAIN, name) for name in own.names)
        return Intent(command.does, Kind.DOMAIN, " ".join(names))
    return Intent(command.does, None, " ".join(own.names))


def _stands_alone(bodies: list[Element]) -> bool:
    """From the root down to it, nothing stands beside it but the envelope."""
    return len(bodies) == 1 and all(
        len(parent if parent.getparent() is None else _without_envelope(parent)) == 1
        for parent in bodies[0].iterancestors()
    )


def _without_envelope(parent: Element) -> list[Element]:
    return [part for part in parent if name_of(part) not in _ENVELOPE]


def _standard_intent(root: Element) -> Intent:
    if not (verb := find_verb(root)):
        return UNRECOGNISED
    name = "-".join(filter(None, (verb.name, verb.attribute("op"))))
    if verb.name == "login":
        return Intent("change-password" if list(root.iter("{*}newPW")) else "login")
    subjects = verb.children()
    if not subjects:
        return Intent(name, target=verb.attribute("msgID") or "")
    if len(subjects) > 1 or subjects[0].name != verb.name:
        return UNRECOGNISED
    if name == "update":
        verbs = (owner.verb_of_update(part) for owner, part in find_extensions(root))
        name = next(filter(None, verbs), name)
    kind = Verb.kind if extension_verb(name) else KIND_OF_NAMESPACE.get(subjects[0].namespace)
    names = subjects[0].texts("name") or subjects[0].texts("id")
    return Intent(name, kind, " ".join(canonical(kind, item) if kind else item for item in names))
