import base64
import hashlib

import pytest

from console.errors import InputError
from console.extensions.dnssec.wire import Ds, Key
from console.extensions.dnssec.workflows import read_records, weaknesses

RAW = bytes(range(64))
KEY = base64.b64encode(RAW).decode()
RDATA = b"\x01\x01\x03\x0d" + RAW
DIGEST = hashlib.sha256(b"\x01a\x04test\x00" + RDATA).hexdigest().upper()
_SUM = sum(byte << 8 * (1 - index % 2) for index, byte in enumerate(RDATA))
TAG = (_SUM + (_SUM >> 16)) & 0xFFFF  # RFC 4034 appendix B


@pytest.mark.parametrize(
    "pasted",
    [
        f"{TAG} 13 2 {DIGEST.lower()}",
        f"a.test.\t3600\tIN\tDS\t{TAG} 13 2 {DIGEST[:56]} {DIGEST[56:]}\r\n",
        f"Key Tag: {TAG}\nAlgorithm: 13 (ECDSA)\nDigest Type: 2 (SHA-256)\nDigest: {DIGEST}",
        f"257 3 13 {KEY}",
        f";; ANSWER\nA.test. 60 IN DNSKEY 256 3 13 {KEY}\n"
        f"a.test. 60 IN DNSKEY 257 3 13 (\n {KEY}\n ) ; KSK",
    ],
)
def test_every_spelling_gives_the_same_ds(pasted):
    assert read_records(pasted, "a.test", "ds") == (Ds(TAG, 13, 2, DIGEST),)


def test_the_registrys_form_is_followed():
    key = Key(257, 3, 13, KEY)
    assert read_records(key.line(), "a.test", "key") == (key,)
    assert read_records(key.line(), "a.test", "both") == (Ds(TAG, 13, 2, DIGEST, key),)


@pytest.mark.parametrize(
    ("pasted", "form", "words"),
    [
        (f"1 13 2 {DIGEST[:-2]}", "ds", "64 hexadecimal digits"),
        (f"b.test. IN DS 1 13 2 {DIGEST}", "ds", "is for b.test"),
        (f"257 3 13 {KEY[4:]}", "ds", "has 64 bytes"),
        (f"1 13 2 {DIGEST}", "key", "paste the DNSKEY"),
        ("hello", "ds", "no DS or DNSKEY"),
    ],
)
def test_a_mistake_is_named(pasted, form, words):
    with pytest.raises(InputError, match=words):
        read_records(pasted, "a.test", form)


def test_weak_algorithms_get_a_warning():
    assert len(weaknesses((Ds(1, 5, 1, "AB" * 20),))) == 2 and not weaknesses(
        (Ds(1, 13, 2, DIGEST),)
    )
