"""A day at the practice registry that plays .uk."""

import pytest


@pytest.fixture
def practice(start_practice):
    return start_practice(registry="uk")


def offered(practice):
    others = practice.call(lambda: practice.server.state.names("domain", "other-registrar"))
    return [name for name in others if "offer" in practice.record(name).extras]


def test_a_day(practice, user):
    user.go("Registry")
    user.sees("Nominet (.uk), as the greeting suggests", "never tried at the live registry")

    user.go("Contacts")
    user.click("New contact")
    user.fill({"Contact ID": "front-desk", "Name": "Front Desk", "City": "Leeds"})
    user.fill({"Country": "United Kingdom", "E-mail": "desk@example.com"})
    user.tab(".uk")
    user.choose("Legal form", "UK limited company")
    user.sees("The registry may also want: Company number")
    user.click("Create")  # the advice does not block; it is the registry that refuses
    user.sees("A company needs its company number")
    user.fill({"Company number": "01234567"})
    user.click("Create")
    assert practice.record("front-desk", "contact").extras["uk"] == {
        "type": ["LTD"],
        "co-no": ["01234567"],
    }
    user.sees("At .uk", "UK limited company", "01234567")

    user.click("Edit")
    user.tab(".uk")
    assert user.value("Legal form") == "UK limited company"
    user.fill({"Trading name": "Desk & Co"})
    user.sees("Trading name: Desk & Co")
    user.click("Save")
    assert practice.record("front-desk", "contact").extras["uk"]["trad-name"] == ["Desk & Co"]

    user.press("Ctrl+N")
    user.fill({"Domain name": "fresh.co.uk"})
    user.sees("The registry needs “Registrant”")
    assert "Admin contact" not in user.text() and "Transfer code" not in user.text()
    user.choose("Registrant", "Front Desk")
    user.choose("Period", "2 years")
    user.tab(".uk")
    user.fill({"Always renew, days ahead": "400"})
    assert "from 0 to 182" in user.error_at("Always renew, days ahead")
    user.fill({"Always renew, days ahead": "10"})
    user.click("Register")
    assert user.status() == "Registered fresh.co.uk"
    registered = practice.record("fresh.co.uk")
    assert registered.extras["uk"] == {"auto-bill": ["10"]}

    user.click("Edit")
    user.choose("Registrant", "Acme IT Desk")
    user.tab(".uk")
    user.fill({"Always renew, days ahead": ""})
    user.click("Save")
    assert user.status() == "Changed fresh.co.uk"
    changed = practice.record("fresh.co.uk")
    assert (changed.registrant, changed.extras["uk"]) == ("acme-it", {})
    assert "Elsewhere" not in user.text()

    user.click("Renew")
    user.click("Renew")
    assert practice.record("fresh.co.uk").expires > registered.expires
    user.menu("Manage", "Undo the renewal")
    user.click("Undo")
    assert user.status() == "Undid the renewal of fresh.co.uk"
    assert practice.record("fresh.co.uk").expires == registered.expires

    user.menu("Manage", "New transfer code")
    user.sees("there are no transfer codes")
    user.click("Close")
    user.menu("Manage", "Release to another registrar")
    user.fill({"Registrar's tag": "other-registrar"})
    user.click("Give away")
    user.sees("Registrar's tag: other-registrar", "you cannot take it back")
    user.click("Confirm")
    assert practice.record("fresh.co.uk").sponsor == "other-registrar"

    user.open("driftwood.test")
    user.menu("Manage", "Delete")
    user.sees("no restore brings it back")
    user.click("Delete")
    assert practice.record("driftwood.test") is None

    first, second = offered(practice)
    user.go("Messages")
    user.click("Acknowledge all")
    assert {
        "Moved away to other-registrar: fresh.co.uk.",
        "Cancelled at the registry: driftwood.test.",
    } <= set(user.names())
    user.select(f"Offered to you: {first}")
    user.click("Approve")
    user.sees(f": {first}.")
    user.choose("Our contact for the holder", "Front Desk")
    user.click("Take over")
    assert user.status() == f"Took over {first}"
    taken = practice.record(first)
    assert (taken.sponsor, taken.registrant) == ("practice", "front-desk")

    user.open(second, "Transfers")
    user.click("Reject")
    user.click("Decline")
    assert offered(practice) == [] and practice.record(second).sponsor == "other-registrar"
    assert sorted(row.split(" | ")[-1] for row in user.rows()) == [
        "Approved",
        "Approved",
        "Rejected",
    ]
    user.click("Request transfer")
    user.sees("releases it to your tag")
    user.click("Close")
    assert not practice.sent("<transfer")


def test_the_registrys_list_fills_the_portfolio(practice, save_profile, start_window):
    save_profile(practice)
    user = start_window()
    user.go("Domains")
    user.click("Fetch list")
    ours = practice.control("names", "domain")
    assert user.status().startswith(f"The registry lists {len(ours)}. New here: {len(ours)}.")
    assert len(user.rows()) == len(ours)


def test_a_release_whose_answer_is_lost_is_not_sent_again(practice, user):
    practice.spoil("release:release", "cut after")
    user.open("acme.test")
    user.menu("Manage", "Release to another registrar")
    user.fill({"Registrar's tag": "other-registrar"})
    user.click("Give away")
    user.click("Confirm")
    assert (
        user.status() == "Gave away acme.test (no clear answer came, but the registry confirms it)"
    )
    assert len(practice.sent("release:release")) == 1


def test_where_the_domain_is_no_longer_shown_the_message_settles_a_lost_release(practice, user):
    practice.empty_queue()
    user.open("acme.test")
    user.menu("Manage", "Release to another registrar")
    user.fill({"Registrar's tag": "other-registrar"})
    practice.spoil("release:release", "cut after")
    for _ in range(3):
        practice.refuse("domain:info", 2201)
    user.click("Give away")
    user.click("Confirm")
    user.sees("the outcome is unknown")
    user.click("Cancel")
    user.go("Messages")
    user.click("Look now")
    assert user.account.unknown_outcomes() == []
    assert user.account.store.journal.changes_to("acme.test")[0].outcome == "applied"


@pytest.mark.parametrize("fault", ["cut before", "cut after"])
def test_a_lost_handshake_is_settled_by_who_holds_the_domain(practice, user, short_grace, fault):
    name = offered(practice)[0]
    user.go("Messages")
    user.click("Acknowledge all")
    practice.spoil("handshake:accept", fault)
    user.open(name, "Transfers")
    user.click("Approve")
    user.click("Take over")
    if fault == "cut before":
        user.sees("not applied")
        user.click("Take over")
    assert user.status().startswith(f"Took over {name}")
    assert len(practice.sent("handshake:accept")) == 1


def test_on_production_a_release_has_the_name_typed(practice, sit_down):
    user = sit_down(practice, environment="production")
    user.open("acme.test")
    user.menu("Manage", "Release to another registrar")
    user.fill({"Registrar's tag": "other-registrar"})
    user.click("Give away")
    assert not user.button("Confirm").isEnabled()
    user.fill({"Name": "acme.test"})
    user.click("Confirm")
    assert practice.record("acme.test").sponsor == "other-registrar"


def test_jobs_set_fields_and_release_in_bulk(practice, user):
    def run(job, fields):
        user.press("Ctrl+J")
        user.choose("Job", job)
        user.choose("On", "A pasted list")
        user.fill({"Names": "acme.test\ndriftwood.test", **fields})
        user.click("Make the plan")
        user.click("Start")
        user.until(lambda: not user.account.background.jobs)
        user.settle()

    run("Set the registry's fields", {"Reseller": "R-1"})
    assert practice.record("acme.test").extras["uk"] == {"reseller": ["R-1"]}
    run("Release to another registrar", {"Registrar's tag": "other-registrar"})
    assert {practice.record(name).sponsor for name in ("acme.test", "driftwood.test")} == {
        "other-registrar"
    }
