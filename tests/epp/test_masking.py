"""Secrets go, wherever and however they are written, and nothing else does."""

import html
from urllib.parse import quote

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from console.epp.masking import MASK, mask
from tests.epp.test_replies import SECRET, info, response

PASSWORD = "Tr1cky&<é>'x"


def notice(text):
    return f'<msgQ id="1" count="1"><msg>{text}</msg></msgQ>'


@pytest.mark.parametrize(
    "holder",
    [
        *(
            f"<n:{name}>@</n:{name}>"
            for name in (
                *("token", "voucher", "authkey", "pwregistranttransfer", "signature", "PIN"),
                *("transfer-code", "API_KEY", "newPassword", "clientSecret", "tokenValue", "otp"),
                *("passwordForTransfer", "authCode", "privateKey", "sessionId", "requestToken"),
            )
        ),
        '<n:authInfo op="transfer" expdate="2031-01-01">@</n:authInfo>',
        "<pollAuthInfo><domain><name>a.test</name><authInfo><pw>@</pw></authInfo></domain></pollAuthInfo>",
        "<token><issuer>Us</issuer><part>@</part><exDate>2031-01-01</exDate></token>",
        '<authInfo><ext><k xmlns="urn:k" proof="@"/></ext></authInfo>',
        '<entry name="domain">a.test</entry><entry name="token">@</entry><entry name="x">y</entry>',
        "<item key='Auth Code'>@</item>",
        '<param name="password" value="@"/>',
        '<entry name="token"><value>@</value></entry>',
        "<attr><key>authCode</key> <value>@</value></attr>",
        '<login note="a > b" apiKey="@"/>',
        '<token value="@"/>',
        "<msg>Near &lt;d:pw&gt;@&lt;/d:pw&gt; it failed</msg>",
        "<msg>&amp;lt;pw&amp;gt;@&amp;lt;/pw&amp;gt;</msg>",
        "<msg>&#60;entry name=&quot;token&quot;&#62;@&#60;/entry&#62;</msg>",
        "<msg>Cut at &lt;pw&gt;@</msg>",
        "<msg><![CDATA[You sent <authInfo><pw>@</pw></authInfo> today]]></msg>",
        "<!-- An <authInfo>-tag is due, such as <authInfo><pw>@</pw></authInfo> -->",
        "<!-- <pw>@</pw> --><a>b</a>",
        '<msg>Your code is @.</msg><token>@</token><a href="https://a.test/?t=@"/>',
        "<token>@</token><!-- was @ -->",
        '<!DOCTYPE a [<!ENTITY c "@">]><a>&c;</a><token>@</token>',
    ],
)
def test_a_secret_goes_and_the_rest_stays(holder):
    masked = mask(response(holder.replace("@", SECRET)))
    assert masked.text == response(holder.replace("@", MASK))
    assert set(masked.secrets) == {SECRET}


@pytest.mark.parametrize(
    "harmless",
    [
        notice("<![CDATA[From May <authInfo> is needed. a.test goes.]]>"),
        notice("<![CDATA[Put it between <pw> and </pw>, or end with </authInfo>.]]>"),
        notice("<![CDATA[Send <pw>.]]> and <![CDATA[then </pw>]]>"),
        notice("From May &lt;authInfo&gt; is needed. Close it with &lt;/authInfo&gt;."),
        notice("From May <authInfo> is needed, so a.test goes."),
        notice("It must end with </authInfo> now."),
        "<!-- no <pw> here --><a>b</a>",
        "<authInfo><!-- withheld --><pw/></authInfo><authInfo><pw><null/></pw></authInfo>",
        "<keyData><pubKey>AQPJ4Q==</pubKey><keyTag>12345</keyTag></keyData>",
        '<claimKey validatorID="v">2031/a/b/c</claimKey><key>LANGUAGE</key><value>french</value>',
        "<authInfoExDate>2031-01-01T00:00:00Z</authInfoExDate><tokenType>bearer</tokenType>",
        "<authInfo:infData><authInfo:validUntil>soon</authInfo:validUntil></authInfo:infData>",
        "<requestAuthCode><domainName>a.test</domainName></requestAuthCode>",
        '<sendToken>true</sendToken><info authInfo="1"/><passwordPolicy>strict</passwordPolicy>',
        "<orderconfirmationToken>1900000000</orderconfirmationToken>",
        '<event type="password" level="warning">Expiring</event>',
        '<msg code="C1" field="New password">Too short</msg>',
        '<ns name="token.test">Failed</ns><passport>yes</passport><secretary>Office</secretary>',
        '<identity type="organizationNumber">999888777</identity>',
    ],
)
def test_what_is_no_secret_stays(harmless):
    masked = mask(response(harmless))
    assert (masked.text, masked.hidden) == (response(harmless), ())


@pytest.mark.parametrize(
    "spelling",
    [
        html.escape(PASSWORD),
        html.escape(html.escape(PASSWORD, quote=False)),
        "".join(f"&#{ord(letter)};" for letter in PASSWORD),
        "".join(f"&amp;#x{ord(letter):04X};" for letter in PASSWORD),
        html.escape(PASSWORD).replace("é", "&eacute;"),
        quote(PASSWORD, ""),
    ],
)
@pytest.mark.parametrize(
    "place",
    [notice("Not @!"), notice("<![CDATA[x@y]]>"), '<a b="is @"/>', info("<x:status>@</x:status>")],
)
def test_a_known_secret_however_escaped(spelling, place):
    masked = mask(response(place.replace("@", spelling)), [PASSWORD])
    assert masked.text == response(place.replace("@", MASK))


@given(st.text("ab1&<>]\"';#", min_size=1, max_size=8), st.integers(0, 12), st.booleans())
def test_a_secret_that_is_partly_in_cdata_leaves_the_frame_well_formed(tail, cut, cdata_first):
    secret = f"Zq7-{tail}".replace("]]>", "")
    head, rest = f"Not {secret[:cut]}", f"{secret[cut:]} now"
    cdata = "<![CDATA[{}]]>".format
    text = cdata(head) + html.escape(rest) if cdata_first else html.escape(head) + cdata(rest)
    assert etree.fromstring(mask(f"<a>{text}</a>", [secret]).text).text == f"Not {MASK} now"


@pytest.mark.parametrize("weak", ["test", "a.test", "response", "1000", "c-1", "Client7"])
def test_a_weak_secret_does_not_garble_the_data(weak):
    text = response(info("<x:clID>Client7</x:clID><x:org>The test house</x:org>"))
    assert mask(text, [weak]).text == text


def test_a_weak_secret_still_goes_from_prose():
    masked = mask(notice("Not example, at a.example"), ["example"])
    assert masked.text == notice(f"Not {MASK}, at a.example")


def test_the_transfer_code_comes_first_and_a_persons_number_is_no_code():
    masked = mask("<token>tok-1</token><ident>7001</ident><authInfo><pw>a&amp;b</pw></authInfo>")
    assert (masked.secrets, masked.personal) == (("a&b", "tok-1"), ("7001",))
    assert "7001" not in masked.text


def test_a_secret_in_an_entity_goes_from_the_doctype():
    declared = f'<!DOCTYPE epp [<!ENTITY a "{SECRET}"><!ENTITY b "&a;"><!ENTITY c "kept">]>'
    masked = mask(declared + response("<pw>&b;</pw>"))
    assert SECRET not in masked.text and "kept" in masked.text and SECRET in masked.secrets


def test_many_secrets_are_all_found_again():
    codes = [f"Code{number}x" for number in range(300)]
    text = "".join(f"<pw>{code}</pw><msg>It is {code}.</msg>" for code in codes)
    assert mask(text).text == f"<pw>{MASK}</pw><msg>It is {MASK}.</msg>" * 300
