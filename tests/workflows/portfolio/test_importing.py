"""A customer's sheet, in and out again."""

import csv
import io
from datetime import date

import openpyxl
import pytest

from console.epp.namespaces import Kind
from console.store.listing import Listing
from console.store.profiles import Profile
from console.workflows.portfolio.export import HEADER, portfolio_table
from console.workflows.portfolio.importing import prepare
from console.workflows.portfolio.lists import Choices
from console.workflows.portfolio.secret_columns import heading_tells, values_tell
from console.workflows.portfolio.tables import save_table

pytestmark = pytest.mark.both_stores


@pytest.fixture
def account(workspace):
    workspace.profiles.save(profile := Profile("P", "a.test", "someone"))
    return workspace.account(profile)


def take(account, source, **choices):
    sheet = prepare(account, source, Choices(**choices))
    sheet.carry_out(account)
    return sheet


def exported(account):
    header, rows = portfolio_table(account, Listing(), [account.profile])
    assert header[: len(HEADER)] == HEADER
    return [header[len(HEADER) :], *(row[len(HEADER) :] for row in rows)]


def test_an_empty_cell_erases_nothing_and_overwrites_are_counted(account):
    take(account, "Domain,Customer,Auto-renew,Note\na.test,,yes,Old\nb.test,Acme Tools,no,")
    second = take(account, "Domain,AUTO-RENEW,Customer,Note\na.test,yes,Mill,New\nb.test,yes,,")
    assert exported(account) == [("Customer", "Auto-renew"), ("Mill", "yes"), ("Acme Tools", "yes")]
    assert second.overwrites.examples == [
        ("a.test", "Note", "Old", "New"),
        ("b.test", "Auto-renew", "no", "yes"),
    ]


def test_headings_that_are_taken_are_renamed_aloud(account):
    sheet = take(account, "Domain,Expires,Name,Desk,desk,,Cust.No\na.test,1,2,3,4,5,6")
    assert exported(account) == [
        ("Expires (imported)", "Name (imported)", "Desk", "desk (2)", "Cust.No"),
        ("1", "2", "3", "4", "6"),
    ]
    assert len(sheet.notices) == 3


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_our_own_export_changes_nothing(account, tmp_path, ending):
    text = 'Domain,Website,expires,=Sum,Note,Comment\nbücher.test,b.test,soon,"-1\n2",n,c'
    take(account, text)
    before, path = exported(account), tmp_path / f"out.{ending}"
    assert before[1] == ("b.test", "soon", "-1\n2", "c")
    save_table(path, *portfolio_table(account, Listing(), [account.profile]))
    again = take(account, path)
    assert (exported(account), again.notices, again.overwrites.counts) == (before, [], {})


def test_an_orders_number_is_no_comment(account):
    take(account, "Order,Domain\n#1042,a.test\n# cancelled,b.test")
    assert exported(account) == [("Order",), ("#1042",)]


def test_a_workbooks_dates_read_as_typed(account, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Domain", "Paid until", "Number"])
    book.active.append(["a.test", date(2030, 2, 1), 12])
    book.save(tmp_path / "in.xlsx")
    take(account, tmp_path / "in.xlsx")
    assert exported(account)[1] == ("2030-02-01", "12")


def test_codes_far_down_a_sheet_or_chosen_as_notes_are_not_kept(account):
    rows = "".join(f"n{number}.test,,\n" for number in range(500))
    sheet = take(account, f"Domain,Misc,PIN\n{rows}z.test,x7Kq-29fLp,1234", note_column="PIN")
    assert len(sheet.notices) == 2
    assert not any(account.store.objects.row(Kind.DOMAIN, "z.test").remarks)


def test_headings_that_tell_of_secrets():
    secret = "Auth code|AuthInfo|EPP key|EPP|Code|FTP password|Kennwort|Mot de passe|Hasło|pw|UDAI"
    plain = "Author|Postal code|Country code|Key account|Customer|Auto-renew|Secretary|Passport"
    assert [text for text in secret.split("|") if not heading_tells(text)] == []
    assert list(filter(heading_tells, plain.split("|"))) == []


def test_values_that_tell_of_secrets():
    secret = "2fooBAR x7Kq-29fLp Summer2024! 9f86d081884c7d65 qWeRtYzUiOp K7Q2M9X4 a$b%c&dE"
    plain = (
        "CUST-00123 K1234567 INV-2024/07 Office365 McDonald a@b.test https://a.test/x?y=1 "
        "ns1.a.test 2030-02-01T10:00:00Z 12.50EUR +49.301234567 Müller&Co auto_renew 2001:db8::1 "
        "clientTransferProhibited"
    )
    assert [text for text in secret.split() if not values_tell([text, "none", "none"])] == []
    assert [text for text in plain.split() if values_tell([text])] == []


def test_the_command_line_tells_and_matches(account, cli, tmp_path, home):
    path = tmp_path / "in.csv"
    path.write_text("Domain,Customer,Code\na.test,Müller,s3cr3t-one\nb.test,Mill,", "utf-8")
    first = cli("import", "-p", "P", path)
    assert "“Code” looks like codes" in first.stderr and "Fields kept: Customer" in first.stdout
    assert not any(b"s3cr3t" in file.read_bytes() for file in home.rglob("*") if file.is_file())
    path.write_text("Domain,Customer\na.test,\nb.test,Forge")
    assert "1 overwritten (Customer: 1)" in cli("import", "-p", "P", path).stdout
    (row,) = csv.DictReader(io.StringIO(cli("export", "-p", "P", "--match", "MULLER").stdout))
    assert (row["name"], row["Customer"]) == ("a.test", "Müller")
