"""Logins, keep-alive, limits and reconnection."""

import asyncio
import time

import pytest

from console.epp.domain import DomainInfo
from console.epp.namespaces import Kind
from console.epp.objects import Check
from console.epp.results import Refused
from console.errors import InputError
from console.session import session
from console.session.errors import LoginRefused
from console.session.state import State
from console.store.listing import Listing
from console.workflows.profiles.connecting import connect
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.queries.availability import check
from console.workflows.queries.objects import read_all
from tests.support.registry import reply_to
from tests.support.waiting import until

INFO = DomainInfo("acme.test")


def entries(account, verb):
    return [entry for entry in account.store.journal.oldest_first() if entry.intent.verb == verb]


def test_a_login_asks_for_what_both_sides_support(practice, log_in):
    def odd_greeting(reply):
        reply = reply.replace("<version>1.0</version><lang>en", "<lang>it</lang><lang>en")
        return reply.replace(
            "host-1.0</objURI>", "host-1.0 host-1.0.xsd</objURI><objURI>urn:own</objURI>"
        )

    practice.rewrite = odd_greeting
    log_in(practice, skipped_services=(Kind.CONTACT.namespace,), extra_services=("urn:wanted",))
    (login,) = practice.sent("<login>")
    assert "host-1.0</objURI>" in login and "<lang>en<" in login and "<extURI>urn:wanted<" in login
    assert "urn:own" not in login and "contact-1.0" not in login


def test_a_long_password_is_never_cut_short(start_practice, workspace, run):
    practice = start_practice(without=frozenset({"urn:ietf:params:xml:ns:epp:loginSec-1.0"}))
    practice.expects_invalid_commands = True
    for allowed, error in ((False, InputError), (True, LoginRefused)):
        workspace.profiles.save(
            profile := practice.profile(name=str(allowed), any_password_length=allowed)
        )
        with pytest.raises(error):
            run(connect(workspace, workspace.account(profile), TypedSecrets("x" * 40)))
        assert len(practice.sent("x" * 40)) == allowed


def test_an_idle_connection_is_kept_alive(practice, log_in, run):
    account = log_in(practice, keep_alive=0.1)
    run(until(account, lambda: len(entries(account, "hello")) >= 2))
    assert len(practice.sent("<login>")) == 1


def test_after_a_cut_it_comes_back_ever_more_slowly(practice, account, run, monkeypatch):
    pauses, real_sleep = [], asyncio.sleep

    async def noted_sleep(seconds):
        if seconds >= 0.5:
            pauses.append(seconds)
            practice.is_down = len(pauses) < 4
        await real_sleep(0)

    monkeypatch.setattr(session.asyncio, "sleep", noted_sleep)
    practice.cut_links()
    run(
        until(
            account,
            lambda: len(entries(account, "login")) == 2 and account.state is State.CONNECTED,
        )
    )
    assert pauses == [0.5, 1, 2, 4]


@pytest.mark.parametrize("code", [2002, 2500])
def test_a_dead_session_is_replaced_and_the_query_repeated(practice, account, run, code):
    practice.refuse("<info>", code)
    assert run(account.ask(INFO)).name == "acme.test"
    assert len(practice.sent("<login>")) == 2


def test_no_command_is_risked_on_a_link_that_slept(practice, account, run, monkeypatch):
    after_a_night = time.time() + 8 * 3600
    monkeypatch.setattr(time, "time", lambda: after_a_night)
    run(account.ask(INFO))
    assert [entry.intent.verb for entry in account.store.journal.rows(Listing(limit=3))] == [
        "info",
        "login",
        "greeting",
    ]


@pytest.mark.parametrize(
    ("code", "words"),
    [(2200, "lock the account"), (2501, "lock the account"), (2502, "too many sessions")],
)
def test_a_refused_login_ends_the_tries(practice, account, run, code, words):
    practice.refuse("<login>", code)
    practice.cut_links()
    for _ in range(3):
        with pytest.raises(LoginRefused, match=words):
            run(account.ask(INFO))
    assert account.state is State.OFFLINE and len(entries(account, "login")) == 2


def test_a_refusal_with_no_id_is_the_answer(practice, account, run):
    practice.answer("<info>", lambda command: reply_to("", 2001))
    with pytest.raises(Refused, match="2001"):
        run(account.ask(INFO))


def test_a_reply_with_another_id_is_not(practice, account, run):
    practice.answer("<info>", lambda command: reply_to("<clTRID>other</clTRID>", 2303))
    assert run(account.ask(INFO)).name == "acme.test"
    assert "to another command" in entries(account, "info")[0].note


def test_by_default_one_command_is_in_flight_and_five_names_are_in_a_check(practice, account, run):
    names = [f"n{number}.test" for number in range(12)]

    async def at_once():
        return await asyncio.gather(check(account, Kind.DOMAIN, names), account.ask(INFO))

    assert list(run(at_once())[0]) == names
    assert [command.count("<domain:name") for command in practice.sent("<check>")] == [5, 5, 2]
    assert (practice.most_in_flight, len(practice.open_links)) == (1, 1)


def test_answers_are_matched_by_name_in_either_form(practice, account, run):
    practice.rewrite = lambda reply: reply.replace("xn--bcher-kva.example", "BÜCHER.example")
    answers = run(check(account, Kind.DOMAIN, ["xn--bcher-kva.example", "free.test"]))
    assert [answer.available for answer in answers.values()] == [False, True]


def test_a_profile_widens_the_pool_up_to_the_registrys_cap(practice, log_in, run):
    account = log_in(practice, connections=4, pipeline=3)
    names = practice.control("names", "domain")
    practice.refuse("<login>", 2502, skip=1)
    assert run(read_all(account, Kind.DOMAIN, names)) == []

    async def fill_both_lines():
        with practice.holding_replies():
            sixth = practice.spoil("<info>", "only watched", skip=5)
            reading = asyncio.create_task(read_all(account, Kind.DOMAIN, names))
            assert await asyncio.to_thread(sixth.hit.wait, 20)
        return await reading

    assert run(fill_both_lines()) == []
    assert (len(entries(account, "login")), practice.most_in_flight) == (3, 3)


def test_the_rate_holds_over_all_connections(practice, log_in, run):
    account = log_in(practice, connections=3, pipeline=2, rate=50)

    async def at_once():
        await asyncio.gather(*(account.ask(Check(Kind.DOMAIN, ("a.test",))) for _ in range(10)))

    run(at_once())
    times = [entry.sent for entry in entries(account, "check")]
    assert (times[-1] - times[0]).total_seconds() >= 8 / 50
