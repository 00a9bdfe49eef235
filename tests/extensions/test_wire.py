"""The extensions' example commands are built, and their replies read into typed values."""

from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal

import pytest
from lxml import etree

from console.epp.domain import (
    DomainContact,
    DomainCreate,
    DomainInfo,
    DomainRenew,
    DomainUpdate,
    NameServer,
)
from console.epp.extending import extension_of
from console.epp.host import HostCreate, HostInfo, HostUpdate
from console.epp.login import Login
from console.epp.namespaces import Kind, split_tag
from console.epp.objects import Check
from console.epp.prices import Charge, Fee, Quotes
from console.epp.reader import Node
from console.epp.reply import masked_frame, read_reply
from console.epp.response import ExtensionData, Response
from console.epp.transfer import Transfer
from console.epp.values import AuthInfo, Period
from console.extensions.allocation.wire import AskToken, Token
from console.extensions.change_poll.wire import Change
from console.extensions.claims.wire import AcceptNotices, AskClaims, Notice
from console.extensions.dnssec.wire import ChangeSigning, Ds, Key, SignNew
from console.extensions.fee.wire import VERSIONS, AgreePrice, AskPrices
from console.extensions.loginsec import wire as loginsec
from console.extensions.loginsec.wire import LoginSecurity, with_long_passwords
from console.extensions.maintenance.wire import MaintenanceInfo
from console.extensions.rgp.wire import Report, Restore
from console.extensions.ttl.wire import AskTtls, SetTtls, Ttl
from tests.support.conformance import (
    assert_builds_example,
    example_command,
    example_reply,
    needs_conformance,
    recorded,
    shape,
)

pytestmark = needs_conformance
NAME, HOST, CODE, FEE = "example.com", "ns1.example.com", AuthInfo("2fooBAR"), VERSIONS["1.0"]
CONTACTS = (DomainContact("admin", "sh8013"), DomainContact("tech", "sh8013"))
UPDATE, TOKEN = DomainUpdate(NAME), Token(token="abc123")
DS, KEY = Ds(12345, 3, 1, "49FD46E6C4B45C55D4AC"), Key(257, 3, 1, "AQPJ////4Q==")
OLD_DS, NEW_DS = Ds(12345, 3, 1, "38EC35D5B3A34B33C99B"), Ds(12346, 3, 1, "38EC35D5B3A34B44C39B")
THREE = Check(Kind.DOMAIN, tuple(f"domain{n}.example" for n in (1, 2, 3)))
LONG, LONGER = "this is a long password", "new password that is still long"


def create(name=NAME, ending=None):
    servers = tuple(NameServer(f"ns{n}.example.{ending}") for n in (1, 2) if ending)
    return DomainCreate(name, CODE, Period(2) if ending else None, servers, "jd1234", CONTACTS)


def five(tag):
    return AgreePrice(FEE, tag, "USD", (Fee(Decimal("5.00")),))


def login(password, new_password=None):
    objects = tuple(f"urn:ietf:params:xml:ns:obj{n}" for n in (1, 2, 3))
    return with_long_passwords(
        Login("ClientX", password, objects, (loginsec.URI,), "en", new_password)
    )


def notice(name, validator, second):
    times = ("2014-06-19T10:00:00Z", f"2014-06-19T09:00:{second}Z")
    return Notice(name, validator, *map(datetime.fromisoformat, times))


EXAMPLES = {
    "rfc5910-01": (create(ending="com"), SignNew((DS,), 604800)),
    "rfc5910-02": (create(ending="com"), SignNew((replace(DS, key=KEY),), 604800)),
    "rfc5910-03": (create(ending="com"), SignNew((KEY,))),
    "rfc5910-04": (UPDATE, ChangeSigning((NEW_DS,), (OLD_DS,))),
    "rfc5910-05": (UPDATE, ChangeSigning(max_signature_life=605900)),
    "rfc5910-06": (
        UPDATE,
        ChangeSigning(
            (KEY,), (replace(KEY, public_key="AQPJ////4QQQ"),), max_signature_life=605900
        ),
    ),
    "rfc5910-07": (UPDATE, ChangeSigning(remove=(NEW_DS,))),
    "rfc5910-08": (UPDATE, ChangeSigning(remove_all=True, urgent=True)),
    "rfc5910-09": (UPDATE, ChangeSigning((NEW_DS,), remove_all=True, urgent=True)),
    "rfc3915-01": (Restore.of(NAME),),
    "rfc8748-01": (
        Check(Kind.DOMAIN, (NAME, "example.net", "example.xyz")),
        AskPrices(
            FEE,
            (),
            (("create", Period(2)), ("renew", None), ("transfer", None), ("restore", None)),
            "USD",
        ),
    ),
    "rfc8748-02": (create(ending="net"), five("create")),
    "rfc8748-03": (DomainRenew(NAME, date(2019, 4, 3), Period(5)), five("renew")),
    "rfc8748-04": (
        Transfer(Kind.DOMAIN, NAME, "request", AuthInfo("2fooBAR", "JD1234-REP"), Period(1)),
        five("transfer"),
    ),
    "rfc8748-05": (DomainUpdate(NAME, registrant="sh8013"), five("update")),
    "rfc8807-01": (
        replace(login(LONG), extensions=()),
        LoginSecurity(
            LONG, None, ("EPP SDK 1.0.0", "Vendor Java 11.0.6", "x86_64 Mac OS X 10.15.2")
        ),
    ),
    "rfc8807-02": (login(LONG, LONGER),),
    "rfc8807-03": (login("shortpassword", LONGER),),
    "rfc8495-01": (Check(Kind.DOMAIN, ("allocation.example",)), TOKEN),
    "rfc8495-02": (Check(Kind.DOMAIN, ("allocation.example", "allocation2.example")), TOKEN),
    "rfc8495-03": (DomainInfo("allocation.example", hosts=None), AskToken()),
    "rfc8495-04": (create("allocation.example"), TOKEN),
    "rfc8495-05": (Transfer(Kind.DOMAIN, "example1.tld", "request", CODE, Period(1)), TOKEN),
    "rfc9167-01": (MaintenanceInfo("2e6df9b0-4092-4491-bcc8-9fb2166dcee6"),),
    "rfc9167-02": (MaintenanceInfo(),),
    "rfc9803-01": (DomainInfo(NAME, hosts=None), AskTtls()),
    "rfc9803-02": (HostInfo(HOST), AskTtls()),
    "rfc9803-03": (DomainInfo(NAME, hosts=None), AskTtls(True)),
    "rfc9803-04": (HostInfo(HOST), AskTtls(True)),
    "rfc9803-05": (
        DomainCreate(
            NAME, AuthInfo(""), Period(1), (NameServer(HOST), NameServer("ns1.example.net"))
        ),
        SetTtls("create", (Ttl("NS", 172800), Ttl("DS", 300))),
        SignNew((replace(DS, algorithm=13, digest_type=2),)),
    ),
    "rfc9803-06": (
        HostCreate(HOST, ("192.0.2.2", "2001:db8::8:800:200c:417a")),
        SetTtls("create", (Ttl("A", None), Ttl("AAAA", 86400))),
    ),
    "rfc9803-07": (
        UPDATE,
        SetTtls("update", (Ttl("NS", None), Ttl("DELEG", None), Ttl("DS", 86400))),
    ),
    "rfc9803-08": (HostUpdate(HOST), SetTtls("update", (Ttl("A", 86400), Ttl("AAAA", 3600)))),
    "rfc8334-01": (THREE, AskClaims()),
    "rfc8334-03": (THREE, AskClaims(in_any_phase=True)),
    "rfc8334-11": (
        create("domain.example"),
        AcceptNotices(
            (
                notice("370d0b7c9223372036854775807", "tmch", "00"),
                notice("470d0b7c9223654313275808", "custom-tmch", "30"),
            )
        ),
    ),
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_command_is_built(name):
    command, *extensions = EXAMPLES[name]
    command = replace(command, extensions=(*command.extensions, *extensions))
    example = etree.fromstring(example_command(name))
    # One example has a namespace of the obsolete version, and some have no clTRID.
    example = etree.fromstring(etree.tostring(example).replace(b"secDNS-1.0", b"secDNS-1.1"))
    built = command.document((example.findtext(".//{*}clTRID") or "").strip())
    if example.find(".//{*}clTRID") is None:
        etree.strip_elements(built, "{*}clTRID")
    assert shape(built) == shape(example)


def test_the_example_restore_report_is_built():
    example = etree.fromstring(example_command("rfc3915-02")).find(".//{*}report")
    before, after, deleted, restored, reason, *statements, other = (part.text for part in example)
    report = Report(
        before,
        after,
        *map(datetime.fromisoformat, (deleted, restored)),
        reason,
        tuple(statements),
        other,
    )
    assert_builds_example("rfc3915-02", Restore.of(NAME, report).document)


def read(path):
    return read_reply(masked_frame(path.read_bytes()))


def test_the_example_replies_are_read_into_typed_values_with_nothing_left_over():
    numbers = ("5910", "3915", "8748", "8807", "8590", "9038", "9167", "8495", "9803")
    replies = {path.name: read(path) for path in recorded() if path.name[3:7] in numbers}
    typed = 0
    for name, reply in replies.items():
        for part in (*reply.data, *reply.extensions) if isinstance(reply, Response) else ():
            assert not (isinstance(part, Node) and extension_of(part.namespace)), name
            if isinstance(part, ExtensionData):
                assert part.unknown == (), name
                typed += 1
    assert typed > 35
    change = read(example_reply("rfc8590-01")).require(Change)
    assert (change.state, change.who, change.case_type) == ("before", "URS Admin", "urs")


def test_every_recorded_fee_gives_its_amount_currency_and_class():
    versions = set()
    for path in recorded():
        for element in etree.parse(path).iterfind(".//{*}extension/*"):
            if (uri := split_tag(element.tag)[0]) not in VERSIONS.values():
                continue
            versions.add(uri)
            reply = read(path)
            priced = quotes.quotes if (quotes := reply.find(Quotes)) else [reply.require(Charge)]
            fees = list(element.iter("{*}fee", *([] if quotes else ["{*}credit"])))
            groups = dict.fromkeys(fee.getparent() for fee in fees)
            expected = [
                (
                    sum(Decimal(fee.text) for fee in fees if fee.getparent() is group),
                    nearest(group, "currency"),
                    nearest(group, "class"),
                )
                for group in groups
            ]
            got = [
                (p.amount, p.currency, getattr(p, "fee_class", None))
                for p in priced
                if p.amount is not None
            ]
            assert got == expected, path.name
    assert len(versions) >= 8


def nearest(element, tag):
    found = (item.findtext(f"{{*}}{tag}") for item in (element, *element.iterancestors()))
    return next((text.strip() for text in found if text), None)
