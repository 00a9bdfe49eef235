"""Replies that others recorded, and all that the published schemas allow."""

import json
import re
from datetime import UTC, datetime, timedelta

import pytest
from lxml import etree

from console.epp.domain import Domain, DomainContact
from console.epp.intent import Intent
from console.epp.masking import MASK, mask
from console.epp.names import canonical
from console.epp.namespaces import STANDARD_KINDS, Kind
from console.epp.national.replies import Described, LateAnswer
from console.epp.reader import Node
from console.epp.reply import masked_frame, read_as_sent, read_reply
from console.epp.response import Response
from console.epp.sets import ObjectSet
from console.registries.catalogue import catalogue
from console.safety.keeping import peek
from console.safety.own_news import settle_by_late_answer
from console.store.inbox import Message, Topic
from console.store.journal import Outcome
from console.store.profiles import Profile
from console.wording.messages import subject_of, tell
from console.wording.replies import explain, plain
from console.workflows.objects.codes import reveal_code
from tests.support.conformance import (
    NATIONAL,
    needs_conformance,
    recorded,
)
from tests.support.registry import reply_to

XS = "{http://www.w3.org/2001/XMLSchema}"
# The top-level elements of the national schemas that stand in commands, or inside other parts.
SENT_BY_CLIENTS = {
    *(
        "check",
        "create",
        "update",
        "delete",
        "transfer",
        "renew",
        "command",
        "list",
        "lock",
        "unlock",
    ),
    *("accept", "reject", "release", "unrenew", "fork", "withdraw", "create-reference"),
    *("extcommand", "sendAuthInfo", "test", "epp"),
    *("domainListData", "hostListData", "orderconfirmationToken"),
}


ONLY_SENT_AT_EE = ("extdata/legalDocument", "extdata/pw", "infData/ext")


def national_frames():
    frames = {
        path: masked_frame(path.read_bytes())
        for path in (*recorded(), *NATIONAL.glob("replies/*/*.xml"))
    }
    return {path: frame for path, frame in frames.items() if catalogue().owners_in(frame.text)}


def parts_of(response):
    return (
        *response.data,
        *response.extensions,
        *(response.queue.details if response.queue else ()),
    )


def reading(name):
    return read_reply(masked_frame((NATIONAL / "replies" / f"{name}.xml").read_bytes()))


@needs_conformance
def test_every_recorded_part_is_understood_and_keeps_its_tree():
    count = 0
    for path, frame in national_frames().items():
        if not isinstance(response := read_as_sent(frame), Response):
            continue
        json.dumps(explain(response))
        for part in parts_of(response):
            assert not (isinstance(part, Node) and catalogue().owner_of(part.namespace)), path
            if getattr(part, "tree", None):
                assert all(node.text == "{exDate}" for node in part.unknown), path  # a template's
                assert plain(part) | plain(part.tree) == plain(part), path
            if isinstance(part, Described):
                count += 1
                assert part.unknown == (), path
                assert plain(part) | plain(part.node) | {"type": part.type} == plain(part)
    assert count > 130


@needs_conformance
def test_decode_gives_typed_fields_beside_the_tree(cli):
    decoded = json.loads(cli("decode", "--json", NATIONAL / "replies/eu/net-dri-07.xml").stdout)
    own = decoded["extensions"][0]
    assert (own["type"], own["quarantined"], own["onsite"]) == ("eu.domain", True, ["c163"])
    assert own["deletion"] == "2014-09-13T16:11:55.109000Z"
    assert (own["name"], own["vocabulary"], own["children"][0]["text"]) == (
        "infData",
        "domain-ext-2.4",
        "false",
    )
    assert [status["code"] for status in decoded["data"][0]["statuses"]] == ["ok"]  # as it was sent


@needs_conformance
def test_flags_and_own_roles_become_statuses_and_contacts():
    domain = reading("eu/net-dri-07").require(Domain)
    assert {"pendingDelete", "delayed"} <= domain.status_codes
    assert DomainContact("onsite", "c163") in domain.contacts


@needs_conformance
@pytest.mark.parametrize(
    ("name", "topic", "about", "sentence"),
    [
        ("uk/epp-proxy-07", "transfer", "epp-example1.co.uk", "Approve or reject case 3560."),
        ("uk/epp-proxy-09", "notice", "epp-example1.co.uk", "Suspension is due on 26 Oct 2010."),
        ("eu/epp-proxy-37", "notice", "abcabc-1573042768420.eu", "The registry suspended abcabc"),
        ("no/net-dri-03", "decision", "mydomain.no", "for mydomain.no: Object status prohibits"),
        (
            "it/net-dri-09",
            "notice",
            "esempio.it",
            "The name servers of esempio.it failed the registry's test",
        ),
        ("it/net-dri-15", "notice", "", "The credit stands at 999.00."),
        ("ee/internetee-11", "transfer", "domain1.ee", "has moved away to REGDOMAIN2"),
        ("at/net-dri-05", "transfer", "neingeist.at", "The late answer to “transfer-execute”"),
    ],
)
def test_messages_read_as_sentences(name, topic, about, sentence):
    told = tell(Profile("", "", "EXAMPLE"), message := reading(name))
    assert (told[0], subject_of(message)[1]) == (topic, about) and sentence in told[1]


@needs_conformance
def test_an_error_gives_the_registrys_real_reason():
    assert "minimum of 10 characters" in reading("nl/metaregistrar-01").explanation()
    assert "missing glue" in reading("be/metaregistrar-01").explanation()


def test_a_code_inside_a_nested_response_is_masked():
    frame = mask(
        reply_to(
            "",
            1301,
            '<msgQ id="1" count="1"><msg>Token for a.nl</msg></msgQ><resData><s:pollData xmlns:s="http://rxsd.'
            'domain-registry.nl/sidn-ext-epp-1.0"><s:command>domain:transfer-token-supply</s:command>'
            '<s:data><result code="1000"><msg>Here.</msg></result><extension><s:ext><s:trnData>'
            "<s:pw>sesame-1234</s:pw></s:trnData></s:ext></extension></s:data></s:pollData></resData>",
        )
    )
    assert frame.secrets == ("sesame-1234",) and MASK in frame.text
    assert subject_of(read_reply(frame)) == (Kind.DOMAIN, "a.nl")


class Instances:
    """Frames made from a schema: with every optional part, and each branch of a choice in turn."""

    def __init__(self, folder):
        self.roots = [etree.parse(path).getroot() for path in sorted(folder.glob("*.xsd"))]
        self.named = {
            (node.tag, root.get("targetNamespace"), node.get("name")): node
            for root in self.roots
            for node in root
        }

    def find(self, node, attribute, *tags):
        prefix, _, name = node.get(attribute, "").rpartition(":")
        found = (self.named.get((XS + tag, node.nsmap.get(prefix or None), name)) for tag in tags)
        return next((item for item in found if item is not None), None)

    def element(self, node, turn):
        node = self.find(node, "ref", "element") if node.get("ref") else node
        made = etree.Element(
            f"{{{node.getroottree().getroot().get('targetNamespace')}}}{node.get('name')}"
        )
        kind = self.find(node, "type", "complexType")
        self.fill(made, node if kind is None else kind, turn)
        is_date = node.get("name").endswith("Date")
        made.text = None if len(made) else "2030-01-01T00:00:00Z" if is_date else "1"
        for flag in made if node.get("name") == "disclose" else ():
            flag.text = None
        return made

    def fill(self, made, node, turn):
        children = [child for child in node if isinstance(child.tag, str)]
        for child in [children[turn % len(children)]] if node.tag == XS + "choice" else children:
            if child.tag == XS + "element":
                made.append(self.element(child, turn))
            elif child.tag == XS + "attribute":
                made.set(
                    child.get("name"),
                    {"op": "transfer", "type": "onsite"}.get(child.get("name"), "1"),
                )
            elif child.tag != XS + "annotation":
                self.fill(made, child, turn)


@needs_conformance
@pytest.mark.parametrize("key", ["uk", "eu", "nl", "se", "dk", "ca", "at", "cz", "ee"])
def test_all_that_the_schemas_define_for_replies_is_understood(key):
    instances, unread = Instances(NATIONAL / "xsd" / key), set()
    own = (
        root for root in instances.roots if catalogue().owner_of(root.get("targetNamespace", ""))
    )
    for node in (node for root in own for node in root.findall(XS + "element")):
        name = node.get("name")
        if name in SENT_BY_CLIENTS or (name == "info" and key != "ca"):
            continue
        for turn in range(15):
            made = instances.element(node, turn)
            if name == "ext" and etree.QName(made[0]).localname in SENT_BY_CLIENTS:
                continue
            unread |= unread_in(made)
    assert unread == set()


def unread_in(made):
    """The leaves that are read for no kind of object."""
    leaves = []
    for kind in STANDARD_KINDS:
        data = f'<resData><infData xmlns="{kind.namespace}"/></resData>'
        text = etree.tostring(made, encoding="unicode")
        body = f"{data}<extension>{text}</extension>"
        (part,) = read_as_sent(mask(reply_to("", 1000, body))).extensions
        if catalogue().owner_of(etree.QName(made).namespace).edge == "fred":
            reply = read_as_sent(mask(reply_to("", 1000, f"<resData>{text}</resData>")))
            part = reply.data[0]
        nodes = getattr(part, "unknown", [part])
        leaves.append({f"{etree.QName(made).localname}/{node.name}" for node in nodes})
    # A key of .ca that is made up here names no field.
    return {
        leaf
        for leaf in set.intersection(*leaves)
        if leaf not in ("info/key", "info/value", "info/remAll", *ONLY_SENT_AT_EE)
    }


@needs_conformance
def test_an_object_in_a_registrys_own_namespace_is_an_ordinary_one_and_keeps_its_tree():
    domain = reading("ee/internetee-15").require(Domain)
    assert (domain.name, len(domain.nameservers), domain.expires.year) == ("domain56.ee", 4, 2016)
    shown = plain(domain)
    assert (shown["type"], shown["domain"], shown["name"]) == (
        "domain.info",
        "domain56.ee",
        "infData",
    )
    assert reading("cz/epplib-05").require(ObjectSet).keys[0].startswith("DNSKEY 257 3 5 aXN4")
    awaiting = reading("it/net-dri-17").require(Domain)
    assert "dnsHold" in awaiting.status_codes and awaiting.nameservers[0].name == "m.dns.it"


@needs_conformance
def test_a_change_by_fred_is_told_with_its_differences_and_without_its_codes(
    account, practice, run
):
    practice.answer(
        "<poll", lambda command: re.sub(r"<clTRID>.*?</clTRID>", "", recorded_text("FRED-37"))
    )
    message = run(peek(account))
    assert message.sentence.startswith("The registry changed mydomain.cz. Registrant: CID-MYOWN →")
    assert message.has_code and message.object_name == "mydomain.cz"


def recorded_text(name):
    return next(path for path in recorded() if path.stem == name).read_text("utf-8")


@needs_conformance
def test_dk_shows_its_own_transfer_code_and_not_the_standard_one(practice, log_in, run):
    account, frame = log_in(practice, registry="dk"), recorded_text("DK-08")
    practice.answer("<info>", lambda command: re.sub(r"<clTRID>.*?</clTRID>", "", frame))
    name = read_reply(mask(frame)).require(Domain).name
    assert run(reveal_code(account, Kind.DOMAIN, canonical(Kind.DOMAIN, name))).startswith("REG-")


def test_a_late_answer_about_another_domain_settles_nothing(account):
    journal, intent = account.store.journal, Intent("renew", Kind.DOMAIN, "acme.nl")
    entry = journal.begin("run", None, intent, "your-own-id", "<epp/>", timedelta())
    journal.finish(entry, Outcome.UNKNOWN, "", "")
    late, now = LateAnswer(2303, "your-own-id", None), datetime.now(UTC)
    for name, outcome in (("other.nl", Outcome.UNKNOWN), ("acme.nl", Outcome.NOT_APPLIED)):
        message = Message("1", "", now, Topic.DECISION, "", "", Kind.DOMAIN, name, False, "")
        settle_by_late_answer(account, late, message)
        assert journal.get(entry).outcome is outcome
