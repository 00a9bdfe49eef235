"""A result code means what the command lets it mean."""

import pytest

from console.epp.domain import DomainCreate, DomainInfo
from console.epp.login import Login
from console.epp.namespaces import Kind
from console.epp.request import build_request
from console.epp.response import Response, Result
from console.epp.results import Refused
from console.epp.values import AuthInfo

LOGIN = Login("client", "password", (Kind.DOMAIN.namespace,))
CODE = AuthInfo("a-code")


@pytest.mark.parametrize(
    ("command", "code", "said", "words"),
    [
        (LOGIN, 2307, "No", "--skip-service"),
        (LOGIN, 2306, "That extension is not yours", "Never log in with"),
        (LOGIN, 2306, "Long passwords need an extension", "against the registry's rules"),
        (LOGIN, 2001, "<objURI>urn:a</objURI>", "could not read"),
        (LOGIN, 2502, "No", "too many sessions"),
        (DomainInfo("a.test"), 2502, "No", "slow down"),
        (DomainInfo("a.test"), 2306, "Rate limit exceeded", "slow down"),
        (DomainInfo("a.test"), 2306, "rate-limit.test is reserved", "against the registry's rules"),
        (DomainInfo("a.test"), 2202, "No", "none was sent"),
        (DomainInfo("a.test", CODE), 2202, "No", "code is wrong"),
        (DomainInfo("a.test"), 2303, "No", "Check the spelling"),
        (DomainCreate("a.test", CODE), 2303, "No", "contact, host or parent domain"),
    ],
)
def test_the_advice_fits_the_command(command, code, said, words):
    refusal = Refused("It", build_request(command), Response((Result(code, said),)), None)
    assert words in str(refusal)
