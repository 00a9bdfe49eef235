import pytest

from console.epp.contact import Phone
from console.epp.domain import NameServer
from console.epp.names import both_forms, mixed_scripts
from console.errors import InputError
from console.workflows import user_input


@pytest.mark.parametrize(
    ("pasted", "name"),
    [
        ("WWW.Bücher.example/shop", "xn--bcher-kva.example"),
        ("https://user@acme.example:8443/?q=1", "acme.example"),
        ("faß.de", "xn--fa-hia.de"),
        (" Acme.Example. ", "acme.example"),
        ("<desk@acme.example>", "acme.example"),
        ("www.example", "www.example"),
        ("例え。テスト", "xn--r8jz45g.xn--zckzah"),
        ("\u200bacme.example", "acme.example"),
    ],
)
def test_a_pasted_name_becomes_an_a_label(pasted, name):
    assert user_input.domain_name(pasted) == name


@pytest.mark.parametrize(
    "pasted",
    ["", "acme", "-a.example", "a..example", "a_b.example", "x" * 64 + ".test", "a." * 200 + "b"],
)
def test_what_is_no_name_is_refused(pasted):
    with pytest.raises(InputError):
        user_input.domain_name(pasted)


def test_both_forms_are_shown():
    assert both_forms("xn--fa-hia.de") == "faß.de (xn--fa-hia.de)"
    assert both_forms("xn--broken-.de") == "xn--broken-.de"


def test_only_suspect_mixtures_of_scripts_are_flagged():
    assert mixed_scripts("аcme.example") == ["Cyrillic", "Latin"]
    assert not any(map(mixed_scripts, ("пример.test", "bücher.example", "東京タワーabc.jp")))


@pytest.mark.parametrize(
    ("text", "country", "number"),
    [
        ("020 7946 0000", "GB", Phone("+44.2079460000")),
        ("(202) 555-0142 ext. 12", "US", Phone("+1.2025550142", "12")),
        ("+49 (0)221 4710-123", "GB", Phone("+49.2214710123")),
        ("06 6982 1234", "IT", Phone("+39.0669821234")),
        ("+1.2025550142 x9", "", Phone("+1.2025550142", "9")),
    ],
)
def test_telephone_numbers_as_people_type_them(text, country, number):
    assert user_input.phone(text, country) == number


def test_a_number_without_its_area_code_is_refused():
    with pytest.raises(InputError, match="area code"):
        user_input.phone("555-0142", "US")


def test_name_servers_with_glue():
    assert user_input.nameservers(
        "NS1.a.test. 192.0.2.1, [2001:DB8:0::1]\nns2.b.test; ns2.b.test"
    ) == (
        NameServer("ns1.a.test", ("192.0.2.1", "2001:db8::1")),
        NameServer("ns2.b.test"),
    )
