from console.store.listing import Listing
from console.store.preferences import system_user


def test_changes_are_recorded_under_the_system_user_or_a_chosen_name(user):
    user.open("acme.test")
    user.click("Lock")
    user.menu("File", "Your name")
    user.fill({"Name": " Night  desk "})
    user.click("Save")
    user.click("Unlock")
    changes = user.account.store.journal.rows(Listing(view="changes", sort="id"))
    assert (changes[0].who, changes[-1].who) == (system_user(), "Night desk")
