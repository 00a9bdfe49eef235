def test_a_pasted_address_opens_its_domain(user):
    user.press("Ctrl+K")
    user.paste("Find", "WWW.Bücher.example/shop")
    assert user.offers()[0] == "Open bücher.example (xn--bcher-kva.example)"
    user.press("Return")
    user.sees("bücher.example", "xn--bcher-kva.example", "Bücherladen Verwaltung")


def test_a_host_and_a_contact_are_found(user):
    for text, shown in (("NS1.acme.example", "203.0.113.10"), ("harbour-office", "3 Example Quay")):
        user.press("Ctrl+K")
        user.fill({"Find": text})
        user.press("Return")
        user.sees(shown)


def test_a_list_is_checked_and_a_free_name_registered(user, practice):
    user.press("Ctrl+K")
    user.paste("Find", "acme.test,\nstraße.test\r\nnot_a_name")
    user.sees("“not_a_name” is not a valid name")
    user.take_offer("Check 2 names")
    user.until(user.rows)
    assert user.rows() == [
        "acme.test | Not available |  | In use",
        "straße.test (xn--strae-oqa.test) | Available | 12.00 USD | ",
    ]
    user.select("straße")
    user.click("Register")
    user.sees("straße.test (xn--strae-oqa.test) is available.")
    user.choose("Language or table", "German")
    user.press("Return")
    assert practice.record("xn--strae-oqa.test").sponsor == "practice"


def test_mixed_scripts_get_a_warning(user):
    user.press("Ctrl+K")
    user.fill({"Find": "аcme.example"})
    user.sees("mixes Cyrillic and Latin letters")

    user.press("Down")
    user.press("Return")
    user.sees("Register a domain", "mixes Cyrillic and Latin letters")
    user.press("Escape")


def test_a_pasted_list_fills_an_empty_portfolio(practice, save_profile, start_window):
    save_profile(practice)
    user = start_window()
    user.go("Domains")
    user.sees("import a list")
    user.press("Ctrl+K")
    user.paste("Find", "acme.example orchard.test unknown.test")
    user.take_offer("list those that are yours")
    assert user.names() == ["acme.example"]
    user.sees("Acme IT Desk")
    assert user.status() == "Looked up 3 names; yours among them: 1"


def test_the_overview_leads_to_each_list(user):
    assert user.button("Expiring in 30 days").accessibleDescription() == "7"
    user.click("Expiring in 30 days")
    assert len(user.rows()) == 7 and "lesekreis.example | 3 days ago | OK" in user.rows()
    user.go("Overview")
    expires = user.account.store.objects.row("domain", "northlight-prints.example").expires
    bar = user.button(f"{expires:%b %Y}")
    count = int(bar.accessibleDescription().split()[0])
    user.click(f"{expires:%b %Y}")
    assert "northlight-prints.example" in user.names() and len(user.names()) == count
    user.go("Overview")
    user.click("lighthouse.example · Out, to other-registrar")
    user.sees("The answer is due in")
    user.go("Overview")
    user.click("Unread messages")
    assert user.names() == ["Welcome. Nothing that you do here costs money or is real."]


def test_a_list_filters_and_sorts(user):
    user.go("Domains")
    user.press("Ctrl+F")
    user.fill({"Filter": "BÜCHER.EX"})
    assert user.names() == ["bücher.example"]
    user.fill({"Filter": "%"})
    user.sees("Nothing matches.")
    user.fill({"Filter": ""})
    user.click("On hold")
    assert user.names() == ["copper-kettle.example", "disputed-brand.example"]
    user.click("All")
    user.sort_by("Expires")
    assert user.names()[:2] == ["old-campaign.example", "lesekreis.example"]
