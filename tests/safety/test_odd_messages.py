"""Messages in a registry's own words, beyond the limits, or with secrets in odd places."""

import html

import pytest

from console.epp.framing import MAX_MESSAGE_BYTES, LengthFramer
from console.epp.reply import read_stored_response
from console.errors import ConsoleError, ProtocolError
from console.store.profiles import Profile
from console.wording.messages import subject_of, tell
from console.workflows import messages
from console.workflows.xml.files import explain_file
from tests.support.registry import reply_to

QUEUE = '<msgQ id="1" count="1"><msg>Take note</msg></msgQ>'
BEYOND = {
    "DOCTYPE": ('<!DOCTYPE epp [<!ENTITY e "grown">]>', lambda: "&e;"),
    "100 levels": ("", lambda: "<a>" * 3000 + "</a>" * 3000),
    "200,000 tags": ("", lambda: "<a/>" * 200_001),
    "16 MiB": ("", lambda: "word " * 3_500_000),
}


def beyond(limit, command=""):
    before, filling = BEYOND[limit]
    data = f'<resData><n xmlns="urn:own">{filling()}<token>Hush-77</token>The end</n></resData>'
    return before + reply_to(command, 1301, QUEUE + data)


def stored_bytes(home):
    return b"".join(path.read_bytes() for path in home.glob("console.*"))


@pytest.mark.parametrize("limit", BEYOND)
def test_a_message_beyond_the_limits_is_kept_whole_and_acknowledged(
    practice, account, run, vault, home, limit
):
    practice.answer('op="req"', lambda command: beyond(limit, command))
    practice.refuse('op="ack"', 1000)
    practice.refuse('op="req"', 1300)

    async def drained():
        return [message async for message in messages.drain(account)]

    (message,) = run(drained())
    assert limit in message.sentence and "not parsed" in message.sentence
    assert BEYOND[limit][1]() + "<token>********</token>The end" in message.frame
    assert account.store.inbox.get(message.id).acknowledged
    assert "Hush-77" in vault.entries.values() and b"Hush-77" not in stored_bytes(home)


@pytest.mark.parametrize("limit", BEYOND)
def test_decode_refuses_such_a_file(tmp_path, limit):
    (file := tmp_path / "message.xml").write_text(beyond(limit))
    with pytest.raises(ConsoleError, match=limit):
        explain_file(file)


def test_a_message_that_is_too_large_to_keep_is_refused_by_its_header():
    (framer := LengthFramer()).feed((MAX_MESSAGE_BYTES + 1).to_bytes(4))
    with pytest.raises(ProtocolError, match=r"64 MiB.*stays in the queue"):
        framer.take(MAX_MESSAGE_BYTES)


def test_the_sessions_password_in_a_later_reply(practice, account, run, home):
    quoted = "".join(f"&#{ord(letter)};" for letter in practice.password)
    queue = QUEUE.replace("Take note", f"Change {html.escape(quoted)} or {practice.password} soon")
    practice.answer('op="req"', lambda command: reply_to(command, 1301, queue))
    message = run(messages.look(account))
    assert (message.text, message.has_code) == ("Change ******** or ******** soon", False)
    assert practice.password.encode() not in stored_bytes(home)


@pytest.mark.parametrize(
    ("data", "name", "sentence"),
    [
        ("<domainName>A.Test.</domainName>", "a.test", "a.test: Take note"),
        ("<name>xn--bcher-kva.test</name>", "xn--bcher-kva.test", "bücher.test: Take note"),
        ('<entry name="domain">a.test</entry>', "a.test", "a.test: Take note"),
        ('<lock domain="a.test"/>', "a.test", "a.test: Take note"),
        ("<objectType>DOMAIN</objectType><object>a.test</object>", "a.test", "a.test: Take note"),
        (
            "".join(f"<domain><name>{label}.test</name></domain>" for label in "abcdea"),
            "a.test",
            "a.test, b.test, c.test and 2 more: Take note",
        ),
        ("<objectType>HOST</objectType><object>ns.a.test</object>", "", "Take note"),
        ("<host><name>ns.a.test</name></host><name>10.50</name>", "", "Take note"),
        ("<postalInfo><name>A.Person</name></postalInfo><email>a@b.test</email>", "", "Take note"),
    ],
)
def test_a_domain_in_the_registrys_own_elements(data, name, sentence):
    body = f'{QUEUE}<resData><notice xmlns="urn:own">{data}</notice></resData>'
    response = read_stored_response(reply_to("", 1301, body))
    profile = Profile("Any", "localhost", "us")
    assert (subject_of(response)[1], tell(profile, response)[1]) == (name, sentence)
