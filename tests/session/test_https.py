"""What differs when EPP goes over HTTPS."""

import asyncio
import json
import re
from dataclasses import replace

import pytest

from console.epp.namespaces import Kind
from console.epp.results import Refused
from console.epp.values import Period
from console.errors import InputError, LinkError
from console.safety.payments import OutcomeUnknown
from console.sandbox.seed import US
from console.session.errors import Stage
from console.store.journal import Outcome
from console.store.profiles import Profile, check_profile
from console.workflows.domains import plan_renewal
from console.workflows.plans.performing import perform
from console.workflows.profiles.diagnosis import diagnose
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.queries.objects import read, read_if_possible
from tests.support.registry import reply_to, web_page

pytestmark = pytest.mark.usefixtures("short_grace")


@pytest.fixture
def practice(start_practice):
    return start_practice(https=True)


def renew(run, account):
    domain = run(read(account, Kind.DOMAIN, "acme.test"))
    return run(perform(account, plan_renewal(domain, Period(1))))


def tried(run, workspace, practice, **settings):
    stages, typed = [], TypedSecrets(practice.password)
    found = diagnose(workspace, practice.profile(**settings), typed, lambda *s: stages.append(s[0]))
    return run(found), stages


def test_the_description_says_how_to_get_the_greeting(practice, log_in):
    log_in(practice)
    assert practice.heads[0].startswith("POST /epp") and "<hello" in practice.commands[0]
    assert "text/xml" in practice.heads[0] and "Cookie: session=" in practice.heads[1]
    practice.heads.clear()
    log_in(practice, name="Draft", registry="https-draft")
    assert practice.heads[0].startswith("GET /epp") and "Cookie" not in practice.heads[0]
    assert "Content-Type: application/epp+xml" in practice.heads[1]


def test_the_session_outlives_its_connections_and_an_expired_one_logs_in_again(
    practice, account, run
):
    practice.spoil("<renew>", "scripted", reply=lambda command: reply_to(command, 2002))
    practice.call(practice.server.web.sessions.clear)
    assert renew(run, account).message == "Renewed acme.test"
    assert len(practice.sent("<login>")) == 3 and len(practice.sent("<renew>")) == 1
    practice.answer("<info>", lambda c: web_page(200, reply_to(c, 2303), "Connection: close\r\n"))
    run(read_if_possible(account, Kind.DOMAIN, "none.test"))
    run(read(account, Kind.DOMAIN, "acme.test"))
    assert len(practice.sent("<login>")) == 3


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (web_page(502), "a web page (HTTP 502 Bad Gateway)"),
        (web_page(200), "a web page (HTTP 200 OK)"),
        (web_page(503, reply_to("", 2306)), "with HTTP 503 Service Unavailable"),
        (web_page(401, ""), "with HTTP 401 Unauthorized"),
        (web_page(307, "", "Location: /epp\r\n"), "follows no redirect"),
    ],
)
def test_http_trouble_on_a_change_is_an_unknown_outcome(practice, account, run, answer, words):
    practice.answer("<renew>", lambda command: answer, then_down=True)
    with pytest.raises(OutcomeUnknown, match=re.escape(words)):
        renew(run, account)
    assert practice.sent("<renew>") == []
    assert [entry.outcome for entry in account.unknown_outcomes()] == [Outcome.UNKNOWN]


def test_a_timeout_is_settled_and_nothing_is_posted_twice(practice, log_in, run):
    account = log_in(practice, timeout=1)
    practice.spoil("<renew>", "stall after")
    assert renew(run, account).answer_lost and len(practice.sent("<renew>")) == 1


def test_a_refusal_that_comes_with_a_4xx_is_the_registrys_answer(practice, account, run):
    practice.answer("<renew>", lambda command: web_page(400, reply_to(command, 2306)))
    with pytest.raises(Refused, match="2306"):
        renew(run, account)


def test_an_answer_past_the_limit_is_refused(practice, account, run):
    for _ in range(2):
        practice.answer("<info>", lambda command: " " * (17 << 20))
    with pytest.raises(LinkError, match="larger than 16 MiB"):
        run(read(account, Kind.DOMAIN, "acme.test"))


def test_a_cookie_reaches_no_file(practice, account, run, home):
    cookie = re.search(r"session=(\w+)", practice.heads[-1])[1]
    practice.refuse("<info>", 2306, f"<value><x>session {cookie} is odd</x></value>")
    with pytest.raises(Refused, match=r"session \*+ is odd"):
        run(read(account, Kind.DOMAIN, "acme.test"))
    files = (path for path in home.rglob("*") if path.is_file())
    assert not any(cookie.encode() in path.read_bytes() for path in files)


def test_the_stages_and_certificates_are_those_of_tls(practice, workspace, run, closed_port):
    found, stages = tried(run, workspace, practice)
    assert (found.failure, stages) == (None, list(Stage))
    found, stages = tried(run, workspace, practice, ca_file="")
    assert stages[-1] is Stage.TCP and "not trusted" in str(found.failure)
    pin, practice.heads[:] = found.untrusted.fingerprint, []
    found, _ = tried(run, workspace, practice, pinned_fingerprint="00" * 32)
    assert "not the one that this profile pins" in str(found.failure) and practice.heads == []
    assert tried(run, workspace, practice, ca_file="", pinned_fingerprint=pin)[0].failure is None
    found, stages = tried(run, workspace, practice, url=f"https://127.0.0.1:{closed_port}/")
    assert stages[-1] is Stage.DNS and "cannot be reached" in str(found.failure)
    found, _ = tried(run, workspace, practice, cert_file="", key_file="")
    assert "client certificate" in str(found.failure)
    found, _ = tried(run, workspace, practice, url=f"https://127.0.0.1:{practice.port}/")
    assert "a web page (HTTP 404 Not Found)" in str(found.failure)


def test_a_url_for_a_server_that_speaks_plain_epp_says_so(start_practice, workspace, run):
    plain = start_practice()
    found, _ = tried(
        run, workspace, plain, url=f"https://127.0.0.1:{plain.server.port}/", timeout=2
    )
    assert "does not speak HTTP" in str(found.failure)


def test_only_the_profiles_proxy_is_used(practice, workspace, run, monkeypatch, closed_port):
    tunnels = []

    async def pipe(reader, writer):
        while data := await reader.read(65536):
            writer.write(data)
        writer.close()

    async def tunnel(reader, writer):
        tunnels.append(await reader.readuntil(b"\r\n\r\n"))
        upstream = await asyncio.open_connection("127.0.0.1", practice.port)
        writer.write(b"HTTP/1.1 200 OK\r\n\r\n")
        pipes = (pipe(reader, upstream[1]), pipe(upstream[0], writer))
        await asyncio.gather(*pipes, return_exceptions=True)

    server = run(asyncio.start_server(tunnel, "127.0.0.1", 0))
    proxy = f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}"
    for name in ("HTTPS_PROXY", "ALL_PROXY"):
        monkeypatch.setenv(name, proxy)
    assert tried(run, workspace, practice)[0].failure is None and tunnels == []
    assert tried(run, workspace, practice, proxy=proxy)[0].failure is None and len(tunnels) == 1
    found, _ = tried(run, workspace, practice, proxy=proxy, pinned_fingerprint="00" * 32)
    assert "not the one that this profile pins" in str(found.failure)
    found, _ = tried(run, workspace, practice, proxy=f"http://127.0.0.1:{closed_port}")
    assert "gave no way to 127.0.0.1" in str(found.failure)
    server.close()


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"url": "http://127.0.0.1/epp"}, "begins with https://"),
        ({"url": "https://me:word@127.0.0.1/"}, "user name or password"),
        ({"url": "https://127.0.0.1:x/"}, "begins with https://"),
        ({"url": "https://127.0.0.1/", "proxy": "http://a:b@127.0.0.1:1"}, "no user or password"),
        ({"proxy": "http://127.0.0.1:1"}, "only a profile with a URL"),
    ],
)
def test_a_bad_address_is_refused(settings, words):
    with pytest.raises(InputError, match=words):
        check_profile(replace(Profile("name", "127.0.0.1", US), **settings))


def test_from_the_command_line(cli):
    with cli("sandbox", "--https", "--registry", "cz", wait=False) as server:
        try:
            facts = json.loads(server.stdout.readline())
            files = (word for key in ("ca", "cert", "key") for word in (f"--{key}", facts[key]))
            cli("profile", "add", "web", "--url", facts["url"], "--client-id", US, *files)
            password = facts["accounts"][0]["password"]
            checked = cli(
                "check", "acme.test", "free.cz", "--password-stdin", "-pweb", stdin=password
            )
        finally:
            server.terminate()
    assert re.search(r"acme.test,false.*\nfree.cz,true", checked.stdout), checked
    assert f"127.0.0.1\t{facts['port']}" in cli("profile", "list").stdout
