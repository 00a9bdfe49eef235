"""Every wish for three fields, from every state, at registries that read RFC 5733 differently."""

from itertools import combinations, product

import pytest

from console.epp.contact import Disclosure
from console.epp.greeting import DataPolicy, PolicyStatement
from console.workflows.contacts.disclosure import Exposure, Visibility

FIELDS = ("name:int", "voice", "email")
SUBSETS = [subset for size in range(4) for subset in combinations(FIELDS, size)]
ELEMENTS = [None, *(Disclosure(show, named) for show in (True, False) for named in SUBSETS[1:])]


def published_after(element, otherwise):
    if element is None:
        return set(otherwise)
    return (
        set(otherwise) | set(element.fields)
        if element.show
        else set(otherwise) - set(element.fields)
    )


def choose(exposure, published):
    return exposure.choose(
        {f: Visibility.PUBLISHED if f in published else Visibility.WITHHELD for f in FIELDS}
    )


@pytest.mark.parametrize("policy_publishes", [True, False])
@pytest.mark.parametrize("keeps_unnamed", [True, False])
def test_no_more_is_published_than_is_wanted_and_less_is_told(policy_publishes, keeps_unnamed):
    by_policy = FIELDS if policy_publishes else ()
    for stated, wanted in product(ELEMENTS, SUBSETS):
        before = published_after(stated, by_policy)
        choice = choose(Exposure(policy_publishes, stated), wanted)
        after = published_after(choice.element, before if keeps_unnamed else by_policy)
        assert after <= set(wanted), (stated, wanted)
        assert after == set(wanted) or choice.caveat, (stated, wanted)
        assert after == before or choice.differences, (stated, wanted)
        assert choice.element is None or choice.element.fields


def test_what_we_withheld_is_withheld_again_where_info_is_silent():
    exposure = Exposure(True, None, asked=Disclosure(False, ("voice",)))
    assert exposure.of("voice") is Visibility.UNCONFIRMED
    assert choose(exposure, ("name:int", "email")).element == Disclosure(False, ("voice",))


def test_only_the_opposite_flag_contradicts():
    asked = Disclosure(False, ("name:int", "voice"))
    assert asked.contradicted_by(Disclosure(True, ("email",))) == asked.contradicted_by(None) == ()
    assert asked.contradicted_by(Disclosure(True, ("name", "email"))) == ("name:int",)


@pytest.mark.parametrize(
    ("recipients", "may_publish"),
    [(("ours", "same"), False), (("ours", "public"), True), (("other",), True), ((), True)],
)
def test_a_policy_publishes_unless_it_says_otherwise(recipients, may_publish):
    policy = DataPolicy("all", (PolicyStatement((), recipients, (), None),), None, None)
    assert policy.may_publish is may_publish
