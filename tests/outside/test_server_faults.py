"""Where Namingo refuses what the RFCs allow, the user reads its words and loses nothing."""

from tests.outside.steps import (
    connect,
    fill_new_contact,
    fill_registration,
    request_transfer,
    transfer_code,
)

LONG_PASSWORD = "A-rather-long-password-1"


def test_refusals_about_contacts_are_told_in_the_servers_words(namingo, open_desk):
    user = connect(open_desk("leonet"))
    fill_new_contact(user)
    user.click("Create")
    code = transfer_code(user)
    fill_registration(user, "fresh.test")
    user.choose("Technical contact", "Front Desk")
    user.click("Register")

    user.click("Edit")  # it takes a contact to be removed for one to be added
    user.fill({"Technical contact": ""})
    user.click("Save")
    user.sees("already exists for type tech” (2306)", "Remove technical contact", "Show frames")
    user.click("Cancel")
    assert namingo.holds("SELECT type FROM domain_contact_map") == ["tech"]

    user.open("front-desk", "Contacts")  # it never marks a contact as linked
    user.click("Delete")
    user.click("Delete")
    user.sees("Other objects depend on it", "associated with a domain as a registrant” (2305)")
    user.click("Cancel")

    other = connect(open_desk("nordregistrar"))  # it overlooks the code in a contact's transfer
    request_transfer(other, "Contact", "front-desk", code)
    other.sees("Missing contact authInfo pw for transfer request” (2003)")
    other.click("Show frames")
    assert "<contact:pw>" in other.value("Request") and code not in other.value("Request")
    other.click("Close")
    assert other.value("Transfer code") == code
    other.click("Cancel")
    assert namingo.holds("SELECT identifier, trstatus FROM contact") == ["front-desk | NULL"]


def test_a_long_password_is_refused_for_want_of_the_login_extension(namingo, open_desk):
    user = open_desk("leonet")
    user.tab("Advanced")
    user.click("Allow passwords outside EPP's 6 to 16 characters")
    connect(user).menu("Registry", "Change password")
    before = namingo.holds("SELECT pw FROM registrar")
    user.fill({"New password": LONG_PASSWORD, "Once more": LONG_PASSWORD})
    user.click("Change password")
    user.sees("exceeds 16 characters without loginSec extension", "(2306)")
    user.click("Cancel")
    assert namingo.holds("SELECT pw FROM registrar") == before

    fill_new_contact(user)
    user.click("Create")
    assert namingo.holds("SELECT identifier FROM contact") == ["front-desk"]


def test_what_it_clears_unasked_is_told(namingo, open_desk):
    user = connect(open_desk("leonet"))
    fill_new_contact(user)
    user.click("Create")
    user.click("Edit")
    user.fill({"E-mail": "new@example.com"})
    user.click("Send only the fields that changed")
    user.click("Save")
    assert namingo.holds("SELECT voice, email FROM contact") == ["NULL | new@example.com"]
    user.sees("The result is not what was asked", "Telephone", "+44.1134960000")
    user.click("Close")
