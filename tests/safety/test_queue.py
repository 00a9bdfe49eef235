"""The queue, as odd as registries make it."""

import asyncio
import re

import pytest

from console.errors import ProtocolError
from console.store.listing import Listing
from console.workflows import messages
from console.workflows.profiles.connecting import connect
from console.workflows.profiles.typed_secrets import TypedSecrets
from tests.support.registry import reply_to

pytestmark = pytest.mark.both_stores


def inbox(account):
    return account.store.inbox.rows(Listing(view="everything", sort="id"))


def serve(practice, *bodies, ack=1000):
    for body in bodies:
        practice.answer('op="req"', lambda command, body=body: reply_to(command, 1301, body))
        practice.refuse('op="ack"', ack)
    practice.refuse('op="req"', 1300)


@pytest.mark.parametrize("ack", [1000, 1300, 2303])
def test_ids_are_text_and_any_ack_that_leaves_it_gone_will_do(practice, account, run, ack):
    own = '<resData><low xmlns="urn:own"><credit>5 EUR</credit></low></resData>'
    serve(
        practice,
        '<msgQ id="a/7 &amp;" count="2"/>',
        f'{own}<msgQ id="b" count="1"><msg/></msgQ>',
        ack=ack,
    )
    assert run(messages.acknowledge_all(account)) == 2
    assert [(item.queue_id, item.sentence, item.acknowledged) for item in inbox(account)] == [
        ("a/7 &", "A message with no text.", True),
        ("b", "5 EUR", True),
    ]


def test_a_message_read_again_is_one_message_even_with_a_new_date(practice, account, run):
    for day in ("01", "02"):
        practice.rewrite = lambda reply, day=day: re.sub(
            "<qDate>[^T]+", f"<qDate>2026-01-{day}", reply
        )
        run(messages.look(account))
    assert len(inbox(account)) == 1


def test_an_id_used_again_is_a_new_message(practice, account, run):
    serve(
        practice, *(f'<msgQ id="1" count="1"><msg>{text}</msg></msgQ>' for text in ("One", "Two"))
    )
    run(messages.acknowledge_all(account))
    assert [item.text for item in inbox(account)] == ["One", "Two"]


def test_an_ack_never_hits_a_newer_message_with_the_same_id(practice, account, run):
    first = run(messages.look(account))
    practice.rewrite = lambda reply: reply.replace("Welcome", "Urgent")
    run(messages.acknowledge(account, first))
    assert not practice.sent('op="ack"') and len(inbox(account)) == 2


def test_a_message_that_will_not_go_does_not_loop(practice, account, run):
    practice.refuse('op="ack"', 1000)
    with pytest.raises(ProtocolError, match="again after its ack"):
        run(messages.acknowledge_all(account))


@pytest.mark.parametrize("point", ["cut before", "cut after"])
@pytest.mark.parametrize("texts", [("first", "second", "third"), ("same", "same", "same")])
def test_a_lost_ack_loses_nothing_where_the_head_always_has_id_1(
    practice, account, run, point, texts
):
    queue, spoiled = list(texts), []

    def head(command):
        if not queue:
            return reply_to(command, 1300)
        return reply_to(
            command, 1301, f'<msgQ id="1" count="{len(queue)}"><msg>{queue[0]}</msg></msgQ>'
        )

    def ack(command):
        is_first = not spoiled
        spoiled.append(command)
        if not (is_first and point == "cut before"):
            queue.pop(0)
        return reply_to("", 1500) if is_first else reply_to(command, 1000)

    for _ in range(12):
        practice.answer('op="req"', head)
        practice.answer('op="ack"', ack)
    run(messages.acknowledge_all(account))
    assert [(item.text, item.acknowledged) for item in inbox(account)] == [(t, True) for t in texts]


def test_two_consoles_take_turns_on_the_queue(practice, account, run, open_workspace):
    workspace = open_workspace()
    second = workspace.account(account.profile)
    run(connect(workspace, second, TypedSecrets()))
    waiting = practice.queued()

    async def both():
        return await asyncio.gather(*map(messages.acknowledge_all, (account, second)))

    assert sum(run(both())) == len(practice.sent('op="ack"')) == len(inbox(account)) == waiting
