"""The command line against replies that quote a secret, or that cannot be parsed."""

import html

from tests.safety.test_odd_messages import beyond, stored_bytes
from tests.support.registry import reply_to


def test_a_refusal_that_quotes_the_login(cli, practice, workspace, home):
    workspace.profiles.save(practice.profile())
    practice.answer(
        "<login",
        lambda command: reply_to(command, 2001, detail=f"<value>{html.escape(command)}</value>"),
    )
    done = cli("poll", "-p", "Trial", "--password-stdin", stdin="Salt&Vinegar9\n")
    assert "2001" in done.stderr and "********" in done.stderr
    assert "Vinegar" not in done.stderr and b"Vinegar" not in stored_bytes(home)


def test_a_message_with_a_doctype_is_acknowledged(scripted, practice):
    practice.answer('op="req"', lambda command: beyond("DOCTYPE", command))
    acknowledged = practice.refuse('op="ack"', 1000)
    practice.refuse('op="req"', 1300)
    done = scripted("poll", "--ack")
    assert done.returncode == 0 and acknowledged.hit.is_set()
    assert "not parsed" in done.stdout and "Hush-77" in done.stderr
