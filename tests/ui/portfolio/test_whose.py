"""Whose domains they are: search, columns, views, and a customer's sheet."""

import pytest
from PySide6.QtWidgets import QApplication

from tests.support.camera import Camera

BOOKSHOP = ["antiquariat.example", "bücher.example", "lesekreis.example", "straße.example"]
SHEET = (
    "Domain\tCustomer\tAuto-renew\tAuth code\tExpires\n"
    "acme.test\tAcme Tools\tyes\tx7Kq-29fLp\t2027-03-01\n"
    "mühle.test\tMüller Mills\tno\tb2Zr+81wQe\t2027-06-12\n"
    "night-market.example\tMüller Mills\tyes\tT4mm!q0Vx2\t\n"
)


def paste_sheet(user, text):
    QApplication.clipboard().setText(text)
    user.press("Ctrl+Shift+V")


def pick(user, menu, *path):
    user.pick_from(user.button(menu).menu(), *path)


def titles(user):
    return [column.title for column in user.field("Domains").rows.columns]


def test_a_holders_domains_are_found_and_the_view_is_kept(user, start_window):
    user.press("Ctrl+K")
    user.fill({"Find": "bucherladen"})
    assert user.offers()[0] == "Show all 5 domains that match"
    user.press("Return")
    assert user.names() == [*BOOKSHOP, "пример.test"]
    pick(user, "Columns", "Holder")
    pick(user, "Columns", "Status")
    pick(user, "Columns", "Expires")
    assert user.rows()[0] == "antiquariat.example | Bücherladen Verwaltung"
    user.sort_by("Name")
    user.sort_by("Name")
    pick(user, "Views", "Save this view")
    user.fill({"Name of the view": "Bookshop"})
    user.click("OK")
    user.fill({"Filter": ""})
    pick(user, "Columns", "DNSSEC")
    user.select("acme.test")
    user.menu("Manage", "DNSSEC")
    user.paste("Records to add", f"7 13 2 {'AB' * 32}")
    user.click("Save")
    signed = [row.split(" | ")[0] for row in user.rows() if row.endswith("| Signed")]
    assert sorted(signed) == ["acme.test", "alpine-cycles.example", "blue-heron.example"]
    user.sort_by("Holder")
    user.quit()
    user = start_window()
    user.go("Domains")
    assert titles(user) == ["Name", "Holder", "DNSSEC"]
    pick(user, "Views", "Bookshop")
    assert titles(user) == ["Name", "Holder"] and user.names()[:0:-1] == BOOKSHOP
    pick(user, "Views", "Remove a saved view", "Bookshop")
    with pytest.raises(AssertionError, match="not on offer"):
        pick(user, "Views", "Bookshop")
    user.button("Views").menu().close()


def test_expiring_sorts_by_date_while_it_is_shown(user):
    user.go("Domains")
    by_name = user.names()
    user.click("Expiring")
    dates = [row.expires for row in user.field("Domains").rows.rows]
    assert len(dates) == 7 and dates == sorted(dates)
    user.click("All")
    assert user.names() == by_name


def test_used_by_leads_to_the_list_with_its_actions(user):
    user.open("Bücherladen Verwaltung", "Contacts")
    user.click("Show all 5 domains")
    assert user.names()[:4] == BOOKSHOP and user.button("Renew").isEnabled()
    user.open("ns1.lighthouse.example", "Hosts")
    user.menu("Manage", "Show the domains that use it")
    assert user.names() == ["lighthouse.example"]


def test_a_sheet_is_kept_as_fields_and_shown_selected(user):
    paste_sheet(user, SHEET)
    user.sees("“Auth code” looks like codes or passwords", "kept as “Expires (imported)”")
    user.click("Expires (imported)")
    assert user.rows()[0] == "acme.test | Acme Tools | yes"
    user.click("Import")
    assert user.names() == ["acme.test", "mühle.test", "night-market.example"]
    user.sees("3 domains")
    paste_sheet(user, "Domain,Customer,Auto-renew\nacme.test,,no")
    user.sees("1 value would be overwritten (Auto-renew: 1)")
    user.tab("Overwritten (1)")
    assert user.rows() == ["acme.test | Auto-renew | yes | no"]
    user.click("Import")
    user.sees("Customer", "Acme Tools")
    assert user.desk.subject.remarks.fields == (("Customer", "Acme Tools"), ("Auto-renew", "no"))
    user.menu("Manage", "Note and tags")
    user.fill({"Note": "Call first", "Auto-renew": ""})
    user.click("Save")
    assert user.desk.subject.remarks == ("Call first", (), (("Customer", "Acme Tools"),))
    user.click("All")
    user.fill({"Filter": "muller"})
    pick(user, "Columns", "Customer")
    assert [row.split(" | ")[-1] for row in user.rows()] == ["Müller Mills"] * 2
    pick(user, "Columns", "Remove an imported field", "Customer")
    user.click("Remove")
    user.sees("Nothing matches.")
    user.fill({"Filter": ""})
    assert "Customer" not in titles(user)
    assert user.account.store.objects.field_headings() == ["Auto-renew"]


def test_a_long_import_is_selected_to_its_end(user):
    paste_sheet(user, "\n".join(f"n{number}.test" for number in range(500)))
    user.click("Import")
    user.sees("500 domains")
    user.click("New job")
    assert user.value("On") == "The selection (500)"
    user.click("Cancel")
    user.press("Ctrl+K")
    user.fill({"Find": "acme.example"})  # which name servers and an e-mail address hold too
    user.press("Return")
    assert user.names() == ["acme.example"] == [user.desk.subject.name]
    user.fill({"Filter": "n499"})
    assert user.names() == ["n499.test"]


@pytest.mark.parametrize("appearance", ["light", "dark"])
def test_gallery_of_lists(user, appearance):
    shoot = Camera(user, appearance)
    paste_sheet(user, "Domain,Customer\nacme.test,Acme")
    user.click("Import")
    paste_sheet(user, SHEET)
    shoot("import-sheet", "Import")
    shoot("imported")
    user.press("Ctrl+K")
    user.fill({"Find": "bucherladen"})
    shoot("find-holder", "Go")
    pick(user, "Columns", "Holder")
    user.field("Domains").setFocus()
    user.press("Down")
    shoot("holder-column")
    user.window.resize(1024, 600)
    user.open("ns1.practice-dns.example", "Hosts")
    shoot("small-hosts")
    user.menu("Manage", "Show the domains that use it")
    user.select("night-market.example")
    shoot("small-domains")
    table = user.field("Domains")
    assert table.columnWidth(0) > table.fontMetrics().horizontalAdvance("northlight-prints.example")
    for pane in ("Contacts", "Transfers", "Messages", "Jobs"):
        user.go(pane)
        shoot(f"small-{pane.lower()}")
        assert user.window.size().toTuple() == (1024, 600), pane
