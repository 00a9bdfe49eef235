"""A reply that is read by its shape is read exactly as masking and parsing would read it."""

import random
import re

import pytest

from console.epp.domain import Domain
from console.epp.encoding import decode_reply
from console.epp.masking import MASK, mask
from console.epp.reply import read_reply
from console.epp.response import Response
from console.epp.shapes import Shapes
from console.errors import ProtocolError
from tests.epp.test_replies import info, response
from tests.support.conformance import NATIONAL, needs_conformance, recorded

PASSWORD, CODE = "Login:pass/9", "Zq7-hush-Xk"
SIGNED = (
    '<extension><s:infData xmlns:s="urn:ietf:params:xml:ns:secDNS-1.1"><s:dsData><s:keyTag>7'
    "</s:keyTag><s:alg>13</s:alg><s:digestType>2</s:digestType><s:digest>AB12</s:digest></s:dsData>"
    "</s:infData></extension>"
)
USUAL = response(
    info(
        '<x:roid>D1-X</x:roid><x:status s="ok"/><x:registrant>holder</x:registrant>'
        '<x:contact type="tech">hoster</x:contact><x:ns><x:hostObj>ns.b.test</x:hostObj></x:ns>'
        "<x:clID>us</x:clID><x:exDate>2030-01-01T00:00:00Z</x:exDate>"
        f"<x:authInfo><x:pw>{CODE}</x:pw></x:authInfo>"
    )
    + SIGNED
)
WORDS = (
    *("other", "OTHER.test", "12", "0", "true", "2031-02-03", "2031-02-03T04:05:06.7+02:00"),
    *("2031-13-01", "password", "authInfo", "pw", MASK, "*", "a b", "", " x ", "ü", "a&amp;b", "&"),
    *("<x:pw>deep</x:pw>", "<![CDATA[c]]>", "]]>", "<!--c-->", "a>b", "<", "Probe-1", "x" * 20_000),
    *(PASSWORD, f"x{PASSWORD}", "Login%3Apass%2F9", "Login&#58;pass/9", CODE, f"({CODE})"),
)


def parsed(text):
    masked = mask(text, [PASSWORD])
    return masked.text, read_reply(masked)


def taught(text):
    shapes = Shapes()
    for _ in range(3):
        shapes.learn(*parsed(text))
    return shapes


def count_read_alike(model, tries):
    """Of variants of `model`, each with other words in up to three places."""
    shapes, dice, count = taught(model), random.Random(model), 0
    for _ in range(tries):
        parts = re.split(r"(?<=>)([^<>]+)(?=</)", model)
        for _ in range(dice.randint(1, 3)):
            parts[dice.randrange(1, len(parts), 2)] = dice.choice(WORDS)
        if known := shapes.read(text := "".join(parts), [PASSWORD]):
            assert (known[0].text, known[1]) == parsed(text), text
            count += 1
    return count


def test_another_domain_of_the_same_shape_needs_no_parsing():
    other = USUAL.replace("a.test", "c.test").replace("2030", "2032").replace(CODE, "new-Code!1")
    other = other.replace(">7<", ">8<").replace("AB12", "CD34").replace("s-1", "s-2")
    masked, reply = taught(USUAL).read(other, [PASSWORD])
    assert (masked.text, reply) == parsed(other)
    assert reply.find(Domain).expires.year == 2032 and "new-Code" not in masked.text


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('s="ok"', 's="clientHold"'),
        ('code="1000"', 'code="2303"'),
        (">13<", ">8<"),
        ("2030-01-01", "2030-13-01"),
        ("s-1", CODE),
        ("s-1", PASSWORD),
        ("</x:clID>", "</x:clID><x:token>abcdefgh</x:token>"),
    ],
)
def test_any_other_difference_is_left_to_the_parser(old, new):
    assert old in USUAL
    assert taught(USUAL).read(USUAL.replace(old, new), [PASSWORD]) is None


def test_odd_words_in_any_field():
    assert count_read_alike(USUAL, 3000) > 200


@needs_conformance
def test_odd_words_in_the_replies_of_real_registries():
    counts = []
    for path in (*recorded(), *sorted((NATIONAL / "replies").rglob("*.xml"))):
        text = decode_reply(path.read_bytes())
        try:
            reply = parsed(text)[1]
        except ProtocolError:
            continue
        if isinstance(reply, Response) and reply.find(Domain):
            counts.append(count_read_alike(text, 150))
    assert sum(map(bool, counts)) > len(counts) / 2
