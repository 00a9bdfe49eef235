"""Replies as real registries send them, and as nobody should."""

import subprocess
import sys
from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from console.epp.domain import Domain
from console.epp.framing import LengthFramer
from console.epp.masking import MASK, mask
from console.epp.reader import read_time
from console.epp.reply import masked_frame, read_reply
from console.errors import ProtocolError
from console.wording.replies import explain
from tests.support.conformance import FOLDER, needs_conformance, recorded

SECRET = "Zq7-hush-Xk"


def response(
    data="",
    result='<result code="1000"><msg>Fertig – schön</msg></result>',
    root="urn:ietf:params:xml:ns:epp-1.0",
):
    ids = "<trID><clTRID>c-1</clTRID><svTRID>s-1</svTRID></trID>"
    return f'<epp xmlns="{root}"><response>{result}{data}{ids}</response></epp>'


def info(inner, uri="urn:ietf:params:xml:ns:domain-1.0"):
    return (
        f'<resData><x:infData xmlns:x="{uri}"><x:name>a.test</x:name>{inner}</x:infData></resData>'
    )


def read(data):
    return read_reply(masked_frame(data.encode() if isinstance(data, str) else data))


WITH_SECRETS = [
    response(
        info(f"<x:authInfo><x:pw>{SECRET}</x:pw></x:authInfo><x:exDate>2030-01-01</x:exDate>")
    ),
    response(info(f'<x:authInfo><x:pw roid="A-B"><![CDATA[</x:pw>{SECRET}]]></x:pw></x:authInfo>')),
    response(info(f'<x:authInfo><x:ext><k xmlns="urn:k">{SECRET}</k></x:ext></x:authInfo>')),
    response(
        info(f'<x:authInfo type="pw">{SECRET}</x:authInfo>', "urn:iana:xml:ns:domain"),
        root="urn:iana:xml:ns:epp",
    ),
    response(
        result=f'<result code="2200"><msg>No</msg><value><newPW>{SECRET}</newPW></value></result>'
    ),
    response(f'<extension><allocationToken xmlns="urn:t">{SECRET}</allocationToken></extension>'),
]


@needs_conformance
def test_every_recorded_reply_is_read_right():
    checker = [
        sys.executable,
        FOLDER / "check-decode",
        "--command",
        f"'{sys.executable}' -m console",
    ]
    done = subprocess.run([*checker, FOLDER / "frames" / "replies"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(
    ("declared", "encoding", "before", "after"),
    [
        ("UTF-16", "utf-16", b"", b"\0\0"),
        ("UTF-16", "utf-16-be", b"", b"\xff"),
        ("UTF-16", "utf-8", b"", b""),
        ("windows-1252", "cp1252", b"\r\n", b"\r\n"),
        ("UTF-8", "cp1252", b"", b""),
        ("UTF-8", "utf-8-sig", b"", b"\0\xff junk <"),
        ("base64", "utf-8", b"", b""),
    ],
)
def test_an_encoding_or_trailing_bytes_change_nothing(declared, encoding, before, after):
    text = f'<?xml version="1.0" encoding="{declared}"?>{WITH_SECRETS[0]}'
    assert read(before + text.encode(encoding) + after) == read(WITH_SECRETS[0])


@pytest.mark.parametrize(
    "text",
    [
        "2030-01-02T00:00:00Z",
        "2030-01-02T00:00:00.0000000Z",
        "2030-01-02T02:00:00+02:00",
        "2030-01-02T02:00:00+0200",
        "2030-01-02T00:00:00",
        "2030-01-02",
        "2030-01-02Z",
        "2030-01-02 00:00:00 UTC",
    ],
)
def test_dates_in_every_spelling(text):
    assert read_time(text) == datetime(2030, 1, 2, tzinfo=UTC)


def test_what_is_not_understood_is_kept():
    odd = '<x:exDate>soon</x:exDate><x:hue>red</x:hue><o:clID xmlns:o="urn:o">no</o:clID>'
    reply = read(response(info(odd) + '<msgQ id="7" count="many"/>'))
    domain = reply.require(Domain)
    assert (domain.expires, domain.sponsor, reply.queue.id) == (None, None, "7")
    assert [node.text for node in domain.unknown] == ["soon", "red", "no"] and reply.warnings


def test_a_private_root_and_several_results_with_the_cause_in_an_extension():
    results = '<result code="2003"><msg>A</msg></result><result code="2306"><msg>B</msg></result>'
    cause = '<extension><why xmlns="urn:o">The real cause</why></extension>'
    assert (
        read(response(cause, results, "https://own.example/epp")).explanation()
        == "A · B · The real cause"
    )


def test_a_bare_bracket_in_a_code_or_ampersand_in_a_name_is_borne():
    reply = read(
        response(info(f"<x:clID>A & B</x:clID><x:authInfo><x:pw>a<b>{SECRET}</x:pw></x:authInfo>"))
    )
    assert (reply.require(Domain).sponsor, reply.require(Domain).transfer_code) == ("A & B", MASK)


@pytest.mark.parametrize(
    "quoted",
    [
        "<value>{}</value>",
        "<msg>Wrong: {}.</msg>",
        '<value><x given="{}"/></value>',
        "<value><![CDATA[a&b-hush]]></value>",
    ],
)
def test_a_refusal_that_quotes_the_secret_is_masked(quoted):
    text = response(result=f'<result code="2202">{quoted.format("a&amp;b-hush")}</result>')
    assert "hush" not in mask(text, ["a&b-hush"]).text


def value_or_our_error(data):
    try:
        frame = masked_frame(data)
        assert SECRET not in frame.text
        assert SECRET not in str(explain(read_reply(frame)))
    except ProtocolError as error:
        assert SECRET not in str(error)


@pytest.mark.parametrize("text", WITH_SECRETS)
def test_a_frame_cut_at_any_byte(text):
    data = text.encode()
    for end in range(len(data) + 1):
        value_or_our_error(data[:end])


@settings(max_examples=1500)
@given(
    st.sampled_from(WITH_SECRETS[:1] + WITH_SECRETS[2:]),
    st.integers(0, 500),
    st.integers(0, 3),
    st.one_of(
        st.binary(max_size=2),
        st.sampled_from([b"<", b">", b"/", b"&", b'"', b"<!--", b"<![CDATA[", b"</"]),
    ),
)
def test_a_mutated_reply(text, position, removed, inserted):
    data = text.encode()
    position %= len(data)
    value_or_our_error(data[:position] + inserted + data[position + removed :])


@needs_conformance
@settings(max_examples=1500)
@given(st.data())
def test_a_mutated_recorded_reply(data):
    original = data.draw(st.sampled_from(recorded())).read_bytes()
    start = data.draw(st.integers(0, len(original)))
    inserted = data.draw(st.sampled_from([b"", b"9" * 30, b"<", b"-", b"NaN", b"\xff"]))
    value_or_our_error(
        original[:start] + inserted + original[start + data.draw(st.integers(0, 40)) :]
    )


def test_frames_are_put_together_one_byte_at_a_time():
    framer, found = LengthFramer(), []
    documents = ["<é/>".encode(), b"<b/>" * 10_000]
    for byte in b"\r\n".join(map(framer.wrap, documents)):
        framer.feed(bytes([byte]))
        found += filter(None, [framer.take()])
    assert found == documents and framer.wrap(documents[0])[:4] == b"\0\0\0\x09"


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        *((f"a{fault}b", "a b") for fault in ("\x0c", "&#12;", "&#x1B;", "&#0;", "&#xFFFF;")),
        ("a&#9999999999;b", "a b"),
        ("&#55357;&#56832; &#xD800;", "😀 \ufffd"),
        ("caf&eacute; &own; 1 < 2 &lt;", "café &own; 1 < 2 <"),
        ("<![CDATA[A & B &#12;]]>&#12;", "A & B &#12;"),
    ],
)
def test_characters_that_xml_forbids_do_not_cost_the_object(written, meant):
    reply = read(response(info(f"<x:clID>{written}</x:clID>")))
    assert reply.require(Domain).sponsor == meant and reply.warnings


def test_an_unparsed_message_has_its_own_ids_and_no_entity_expanded():
    decoys = '<!DOCTYPE epp [<!ENTITY e "<msgQ id=\'8\'/>">]><!-- <msgQ id="9"/> -->'
    body = (
        '<msgQ id="7" count="2"><msg>&e; <![CDATA[<b>]]></msg></msgQ>'
        "<resData><trID><clTRID>earlier</clTRID></trID></resData>"
    )
    reply = read(decoys + response(body, '<result code="1301"><msg>Here</msg></result>'))
    assert (reply.queue.id, reply.queue.text, reply.client_trid) == ("7", "&e; <b>", "c-1")
    with pytest.raises(ProtocolError, match="DOCTYPE"):
        read(decoys + response(info("")))
