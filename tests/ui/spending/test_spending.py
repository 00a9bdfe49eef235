"""“What did we spend?”, in the window."""

import csv
from datetime import UTC, datetime

import pytest
from openpyxl import load_workbook
from PySide6.QtWidgets import QTableView

from console.safety.sending import send
from console.store.bookkeeping import count_afresh
from console.ui.spending.tables import month_title
from console.ui.widgets.chart import Bar
from console.workflows.spending.totals import year_until
from tests.support.camera import Camera
from tests.support.orders import renewal, rewrite

MONTHS = year_until(f"{datetime.now(UTC):%Y-%m}")


def renew(user, name):
    user.open(name)
    user.click("Renew")
    user.click("Renew")


def register(user, name):
    user.press("Ctrl+N")
    user.fill({"Domain name": name})
    user.click("Register")


def date_back(user, name, month):
    moment = datetime.fromisoformat(f"{month}-15T12:00Z").timestamp()
    database = user.account.store.database
    database.write("UPDATE charges SET sent = ?, month = ? WHERE name = ?", moment, month, name)
    count_afresh(database, user.account.profile.id)


def test_what_did_we_spend(user, practice, tmp_path):
    user.go("Spending")
    user.sees("Nothing spent")
    renew(user, "acme.test")
    date_back(user, "acme.test", MONTHS[-3])
    register(user, "slip.test")
    user.open("slip.test")
    user.menu("Manage", "Delete")
    user.click("Delete")
    rewrite(practice, "USD", "EUR", only="renData")
    renew(user, "driftwood.test")
    user.go("Spending")
    assert user.value("Total") == "12.00 EUR  ·  12.00 USD"
    user.sees("0 operations had no known charge.")
    assert user.names() == ["driftwood.test", "slip.test (pending)", "slip.test", "acme.test"]
    assert user.rows()[1].endswith("Deletion | -12.00 USD")
    earlier = month_title(MONTHS[-3])
    assert user.button(earlier).accessibleDescription() == "0.00 EUR"
    user.choose("Currency of the chart", "Chart in USD")
    assert user.button(earlier).accessibleDescription() == "12.00 USD"

    user.click("Export")
    user.pick_file(tmp_path / "spent.csv")
    with (tmp_path / "spent.csv").open(encoding="utf-8-sig") as file:
        amounts = [(row["amount"], row["basis"]) for row in csv.DictReader(file)]
    assert amounts == [(amount, "stated") for amount in ("12.00", "12.00", "-12.00", "12.00")]
    user.click("Export")
    user.pick_file(tmp_path / "spent.xlsx")
    cells = load_workbook(tmp_path / "spent.xlsx")["Spending"]["D"]
    assert [cell.value for cell in cells] == ["amount", 12, 12, -12, 12]

    user.field("By month and operation").selectRow(0)
    user.settle()
    (only,) = user.rows()
    assert only.startswith("slip.test") and only.endswith("Registration | 12.00 USD")
    user.click("Show all")
    assert len(user.rows()) == 4
    user.click(earlier)
    assert (user.value("Period"), user.value("Total")) == (earlier, "12.00 USD")
    user.choose("Period", "Last 12 months")
    user.select("acme.test")
    assert user.field("Panes").currentItem().text().endswith("Domains")
    assert user.desk.subject.name == "acme.test"


def test_renewals_are_priced_when_the_registry_has_been_asked(user):
    user.go("Spending")
    user.click("Coming renewals")
    user.sees("No known price", "have no known price")
    due = sum(int(row.split(" | ")[2]) for row in user.rows())
    user.click("Ask for prices")
    assert due and user.value("Total") == f"{due * 12}.00 USD"
    assert "no known price" not in user.text() and "Ask for prices" not in user.text()


@pytest.mark.parametrize("pane", ["Overview", "Spending"])
def test_the_chart_keeps_its_bars_in_a_small_window(user, practice, pane):
    user.desk.start(user.desk.work(send(user.account, renewal(practice))))
    user.go(pane)
    user.window.resize(1024, 600)
    user.settle()
    assert (user.window.width(), user.window.height()) == (1024, 600)
    assert not any(table.horizontalScrollBar().maximum() for table in user.visible(QTableView))
    user.window.resize(user.window.minimumSizeHint())
    user.settle()
    assert max(bar.bar_rect().height() for bar in user.visible(Bar)) >= 30


@pytest.mark.parametrize("appearance", ["light", "dark"])
def test_spending_gallery(user, practice, appearance):
    shoot = Camera(user, appearance)
    for name, back in (("acme.test", 7), ("driftwood.test", 4), ("meadow-farm.example", 4)):
        renew(user, name)
        date_back(user, name, MONTHS[-back])
    for name, back in (("gold.test", 11), ("harbour-lights.example", 2), ("slip.test", 1)):
        register(user, name)
        date_back(user, name, MONTHS[-back])
    user.open("slip.test")
    user.menu("Manage", "Delete")
    user.click("Delete")
    practice.spoil("<renew>", "cut after")
    renew(user, "acme.example")
    user.go("Spending")
    shoot("spending", "Coming renewals")
    shoot("renewals-unpriced", "Ask for prices")
    shoot("renewals", "Spent")
    user.window.resize(1024, 600)
    shoot("spending-small")
    user.go("Overview")
    shoot("overview-small")
