"""One search, over all that a domain is known by."""

import unicodedata
from datetime import UTC, datetime

import pytest

from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.reply import read_stored_response
from console.store import narrowing
from console.store.listing import Listing
from console.store.objects import Holding, Remarks
from console.store.profiles import Profile

pytestmark = pytest.mark.both_stores
NOW = datetime.now(UTC)


def save(store, kind, body):
    frame = (
        '<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response><result code="1000"/><resData>'
        f'<infData xmlns="urn:ietf:params:xml:ns:{kind}-1.0">{body}</infData>'
        "</resData></response></epp>"
    )
    info = read_stored_response(frame).require(ObjectInfo)
    store.objects.save(info, info.name, frame, Holding.OURS)


def save_domain(store, name, holder, server="ns.plain.test"):
    save(
        store,
        "domain",
        f'<name>{name}</name><registrant>{holder}</registrant><contact type="tech">desk</contact>'
        f"<ns><hostObj>{server}</hostObj></ns>",
    )


def save_contact(store, name, title, organisation="", mail="x@y.test"):
    postal = f'<postalInfo type="loc"><name>{title}</name><org>{organisation}</org></postalInfo>'
    save(store, "contact", f"<id>{name}</id>{postal}<email>{mail}</email>")


def found(store, text="", **more):
    names = [row.name for row in store.lists.rows(Kind.DOMAIN, Listing(text, limit=9, **more), NOW)]
    assert [row.name for row in store.lists.each(Kind.DOMAIN, Listing(text, **more), NOW)] == names
    assert store.lists.count(Kind.DOMAIN, Listing(text, **more), NOW) == len(names)
    return names


@pytest.fixture
def new_store(workspace):
    def make(name):
        workspace.profiles.save(profile := Profile(name, "a.test", "someone"))
        return workspace.account(profile).store

    return make


@pytest.fixture(params=["few matches", "many matches", "many holders"])
def store(request, new_store, monkeypatch):
    """Each way to the rows gives the same."""
    if request.param != "few matches":
        monkeypatch.setattr(narrowing, "_FEW_BLOCKS" if "matches" in request.param else "_FEW", 1)
    return new_store("P")


def test_all_that_a_domain_is_known_by_finds_it(store):
    save_contact(store, "c-1", "Müller  Büro", "Łódź Smørrebrød", "post@xn--mhle-0ra.test")
    save_contact(store, "desk", "Technik")
    save_domain(store, "a.test", "c-1")
    save_domain(store, "b.test", "c-2", "ns.xn--bcher-kva.test")
    remarks = Remarks("100% sure", ("Été",), (("Customer", "Große a_b"),))
    store.objects.add_domains({"b.test": remarks, "xn--strae-oqa.test": Remarks()})
    decomposed = unicodedata.normalize("NFD", "MÜLLER")
    for text in ("muller", decomposed, "müller büro", "lodz smorrebrod", "@mühle", "@xn--mhle"):
        assert found(store, text) == ["a.test"], text
    for text in ("%", "_", "ete", "GROSSE", "ns.bücher", "ns.xn--bcher", "c-2"):
        assert found(store, text) == ["b.test"], text
    for text in ("straße", "strasse", "XN--STRAE"):
        assert found(store, text) == ["xn--strae-oqa.test"], text
    for text in ("technik", "customer", "m_ller", "m%r"):
        assert found(store, text) == [], text
    assert found(store, view="tag:ÉTÉ") == ["b.test"]
    assert found(store, "muller", view="contact:desk") == ["a.test"]


def test_the_search_follows_each_change(store):
    save_domain(store, "a.test", "c-1")
    store.objects.set_remarks("a.test", Remarks("Call first"))
    save_contact(store, "c-1", "Müller")
    assert found(store, "muller") == found(store, "ns.plain") == ["a.test"]
    save_contact(store, "c-1", "Mühle")
    assert (found(store, "muller"), found(store, "muhle")) == ([], ["a.test"])
    save_domain(store, "a.test", "c-2", "ns.other.test")
    assert found(store, "muhle") == found(store, "ns.plain") == []
    assert found(store, "call first") == found(store, view="ns:ns.other.test") == ["a.test"]


def test_a_holder_is_its_own_profiles(store, new_store):
    other = new_store("Q")
    save_contact(other, "c-1", "Müller")
    save_domain(other, "theirs.test", "c-1")
    save_domain(store, "ours.test", "c-1")
    assert found(store, "muller") == []
    assert found(store, "muller", every_profile=True) == ["theirs.test"]


def test_any_column_sorts(store):
    save_contact(store, "c-1", "Zinc Works")
    save_domain(store, "a.test", "c-1")
    save_domain(store, "b.test", "c-2")
    heading = 'It\'s "odd": $.x'
    store.objects.add_domains({"a.test": Remarks("z", ("z",), ((heading, "z"),))})
    for sort in ("holder", "note", "tags", f"field:{heading}"):
        assert found(store, sort=sort) == ["b.test", "a.test"], sort


@pytest.mark.local_store
def test_a_search_in_two_halves_misses_no_block_and_no_later_change(account, monkeypatch):
    monkeypatch.setattr(narrowing, "_BLOCKS_FOR_TWO", 0)
    objects, names = account.store.objects, [f"name-{number:03}.test" for number in range(300)]
    objects.add_domains(dict.fromkeys(names, Remarks()))

    def hits(text):
        rows = account.store.lists.rows(Kind.DOMAIN, Listing(text=text), account.now())
        return [row.name for row in rows]

    assert (hits("name-"), hits("zebra")) == (names, [])
    objects.set_remarks(names[-1], Remarks("Zebra"))
    assert hits("zebra") == names[-1:]
