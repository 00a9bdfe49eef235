"""`epp-console sandbox` serves a client that somebody else wrote."""

import json
import socket
import ssl

import pytest
from epptools import Client, Config
from epptools.exceptions import EppException


@pytest.fixture
def start_sandbox(cli):
    processes = []

    def start(*flags):
        for process in processes:
            process.terminate()
            assert process.wait(10) == 0
        processes.append(cli("sandbox", "--port", 0, *flags, wait=False))
        return json.loads(processes[-1].stdout.readline())

    yield start
    processes[-1].kill()
    for process in processes:
        process.communicate()


def client_of(sandbox, **changes):
    account = sandbox["accounts"][0]
    settings = {
        "host": sandbox["host"],
        "port": sandbox["port"],
        "clid": account["client_id"],
        "password": account["password"],
        "ca_file": sandbox["ca"],
        "client_cert": sandbox["cert"],
        "client_key": sandbox["key"],
    }
    return Client.connect_and_login(Config(**settings | changes))


def test_epptools_manages_a_domain_that_survives_a_restart_but_not_a_reset(start_sandbox):
    sandbox = start_sandbox()
    assert (sandbox["host"], sandbox["zones"], len(sandbox["accounts"])) == (
        "127.0.0.1",
        ["example", "test"],
        2,
    )
    with client_of(sandbox) as client:
        assert client.domain.check(["theirs.test", "acme.test"]).availability() == {
            "theirs.test": True,
            "acme.test": False,
        }
        client.contact.create(
            "their-desk",
            name="Desk",
            street=["1 Road"],
            city="Leeds",
            cc="GB",
            email="desk@example.com",
            auth_info="Code-4-desk",
        )
        client.domain.create(
            "theirs.test", years=1, registrant="their-desk", auth_info="Code-4-name"
        )
        client.host.create("ns.theirs.test", ["192.0.2.1", "2001:db8::1"])
        client.domain.update("theirs.test", add={"ns": ["ns.theirs.test"]})
        expires = client.domain.info("theirs.test").value("exDate")
        client.domain.renew("theirs.test", expires[:10], 1)
        client.poll.ack(client.poll.request().message_id())
        client.logout()
    with client_of(start_sandbox()) as client:
        assert int(client.domain.info("theirs.test").value("exDate")[:4]) == int(expires[:4]) + 1
    with client_of(start_sandbox("--reset")) as client:
        assert client.domain.check(["theirs.test"]).availability() == {"theirs.test": True}


def test_it_wants_the_right_password_and_a_client_certificate(start_sandbox):
    sandbox = start_sandbox()
    with pytest.raises(EppException, match="2200"):
        client_of(sandbox, password="not-the-one")
    context = ssl.create_default_context(cafile=sandbox["ca"])
    with socket.create_connection((sandbox["host"], sandbox["port"]), timeout=10) as link:
        try:
            greeting = context.wrap_socket(link, server_hostname="localhost").recv(4)
        except (ssl.SSLError, ConnectionError):
            greeting = b""
    assert greeting == b""
