from console.extensions.arext import wire as arext
from console.sandbox import call
from console.store.listing import Listing

FOUR = ("Unrenew", "Undelete", "Policy delete", "Policy undelete")


def enabled(user):
    items = user.action("Manage", "AusRegistry")[1].menu().actions()
    return {item.iconText() for item in items if item.isEnabled()} & set(FOUR)


def test_the_four_commands_each_in_its_state(user, practice):
    start = practice.record("acme.test").expires
    user.open("acme.test")
    assert enabled(user) == {"Policy delete"}
    user.click("Renew")
    user.click("Renew")
    assert enabled(user) == {"Unrenew", "Policy delete"}
    user.menu("Manage", "AusRegistry", "Unrenew")
    before, after = user.value("Current expiry"), user.value("New expiry")
    assert int(before[-4:]) == int(after[-4:]) + 1
    user.click("Unrenew")
    assert user.status() == f"Unrenewed acme.test: it expires on {after}, not {before}"
    assert (practice.record("acme.test").expires, enabled(user)) == (start, {"Policy delete"})

    user.menu("Manage", "Delete")
    user.click("Delete")
    assert enabled(user) == {"Undelete"}
    user.menu("Manage", "AusRegistry", "Undelete")
    user.click("Undelete")
    assert practice.record("acme.test").statuses == {} and not user.account.store.journal.rows(
        Listing(text="acme.test", view="pending")
    )

    user.menu("Manage", "AusRegistry", "Policy delete")
    user.paste("Reason", "x" * 1001)
    user.sees("the most is 1,000")
    user.fill({"Reason": "Not eligible"})
    user.click("Delete")
    user.sees("Being deleted", "Not eligible")
    assert enabled(user) == {"Policy undelete"}
    user.menu("Manage", "AusRegistry", "Policy undelete")
    user.click("Undelete")
    assert practice.record("acme.test").deletion is None
    user.sees("Policy-undelete, ", "Unrenew, ")


def test_a_deletion_made_elsewhere_offers_both_and_the_registry_decides(user):
    user.open("old-campaign.example")
    assert enabled(user) == {"Undelete", "Policy undelete"}
    user.menu("Manage", "AusRegistry", "Policy undelete")
    user.click("Undelete")
    user.sees("Only undelete undoes this deletion")
    user.click("Cancel")


def test_they_are_absent_where_the_greeting_lacks_them(start_practice, sit_down):
    user = sit_down(start_practice(without=frozenset({arext.URI})))
    user.open("acme.test")
    assert [user.action("Manage", text)[1] for text in FOUR] == [None] * 4


def test_eligibility_and_lists_from_registration_to_a_new_registrant(user, practice, monkeypatch):
    monkeypatch.setattr(call, "ZONES", ("com.au",))
    user.click("Register")
    user.fill({"Domain name": "burrow.test"})
    assert user.tabs() == ["General", "More"]
    user.fill({"Domain name": "burrow.com.au"})
    assert not user.button("Register").isEnabled()
    user.tab(".au")
    user.fill(
        {"Legal name": "Burrow Pty Ltd", "Registrant's ID": "000000019", "Eligible as": "Company"}
    )
    user.sees("Pick the type")
    user.choose("Type of Registrant's ID", "ACN")
    user.tab("More")
    user.fill({"Key-value lists": "[licence]\nclass = B"})
    user.click("Register")
    user.sees("Burrow Pty Ltd", "ACN 000000019", "class = B")

    user.menu("Manage", "AusRegistry", ".au eligibility")
    user.fill({"Registrant's ID": "000000091", "Explanation": "Two digits were swapped"})
    user.click("Save")
    user.menu("Manage", "AusRegistry", "Key-value lists")
    user.fill({"Key-value lists": "[other]\na = 1"})
    user.sees("no way to remove the list “licence”")
    user.fill({"Key-value lists": "[licence]\nclass = C & D"})
    user.click("Save")
    user.sees("ACN 000000091", "class = C & D")

    expires = practice.record("burrow.com.au").expires
    user.menu("Manage", "AusRegistry", "Change of registrant (.au)")
    user.fill(
        {"Legal name": "Diggers Club", "Eligible as": "Club", "Period": 3, "Explanation": "Sold"}
    )
    user.click("Change registrant")
    user.sees("Diggers Club")
    assert (practice.record("burrow.com.au").expires - expires) // 86400 in (730, 731)
