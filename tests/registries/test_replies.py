"""Replies that others recorded, and all that the published schemas allow."""

import json

import pytest
from lxml import etree

from console.epp.domain import Domain, DomainContact
from console.epp.masking import MASK, mask
from console.epp.namespaces import Kind
from console.epp.national.replies import Described
from console.epp.reader import Node
from console.epp.reply import masked_frame, read_as_sent, read_reply
from console.epp.response import Response
from console.registries.catalogue import catalogue
from console.store.profiles import Profile
from console.wording.messages import subject_of, tell
from console.wording.replies import explain, plain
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
    *("domainListData", "hostListData", "orderconfirmationToken"),
}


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
        made.text = None if len(made) else "1"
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
@pytest.mark.parametrize("key", ["uk", "eu", "nl", "se", "dk", "ca", "at"])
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
    for kind in Kind:
        data = f'<resData><infData xmlns="{kind.namespace}"/></resData>'
        body = f"{data}<extension>{etree.tostring(made, encoding='unicode')}</extension>"
        (part,) = read_as_sent(mask(reply_to("", 1000, body))).extensions
        nodes = part.unknown if isinstance(part, Described) else [part]
        leaves.append({f"{etree.QName(made).localname}/{node.name}" for node in nodes})
    # A key of .ca that is made up here names no field.
    return {
        leaf
        for leaf in set.intersection(*leaves)
        if leaf not in ("info/key", "info/value", "info/remAll")
    }
