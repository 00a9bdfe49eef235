"""Each payment counts once, at what the registry said, for as long as its verdict stands."""

import csv
import io
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path

import pytest

from console.epp.costs import Cost
from console.epp.domain import DomainCreate
from console.epp.namespaces import Kind
from console.epp.objects import Delete
from console.epp.poll import PollRequest
from console.epp.prices import Fee, Purchase
from console.epp.results import Refused
from console.epp.values import AuthInfo, Period
from console.extensions.fee.wire import VERSIONS, AgreePrice
from console.safety.payments import OutcomeUnknown
from console.safety.sending import send
from console.safety.settling import settle_by_hand
from console.safety.transfer_states import query_transfer
from console.store.bookkeeping import count_afresh
from console.store.charges import Months
from console.workflows.queries.availability import check
from console.workflows.queries.objects import read_all
from console.workflows.spending.forecast import ask_prices, forecast, names_to_ask
from console.workflows.spending.totals import spent_in
from console.workflows.transfers import plan_request
from tests.support.orders import order, renewal, rewrite

pytestmark = pytest.mark.both_stores


def usd(amount):
    return Cost(Decimal(amount), "USD")


def spent(account):
    """The totals, which must agree with the rows."""
    found = spent_in(Months(), account.store.charges.tallies())
    payments = list(account.store.charges.oldest_first(Months()))
    assert sum(line.count for line in found.lines) == len(payments)
    for total in found.totals:
        costs = (item.cost for item in payments if item.cost)
        assert sum(c.amount for c in costs if c.currency == total.currency) == total.amount
    return found


def register(name, years=1):
    return DomainCreate(name=name, period=Period(years), auth_info=AuthInfo("Lq7-vbn3-Xe91"))


@pytest.mark.parametrize("version", ["1.0", "0.23", "0.12", "0.11", "0.6"])
def test_a_deletion_in_the_add_grace_period_is_refunded(practice, log_in, run, version):
    account = log_in(practice, fee_version=version)
    run(send(account, register("slip.test", 2)))
    assert spent(account).totals == [usd(24)]
    run(send(account, Delete(Kind.DOMAIN, "slip.test")))
    run(send(account, Delete(Kind.DOMAIN, "driftwood.test")))  # too old for a refund
    lines = {line.group.operation: line.cost for line in spent(account).lines}
    assert lines == {"create": usd(24), "delete": usd(-24)}


def test_amounts_are_exact_and_currencies_stay_apart(practice, account, run):
    for number, (currency, fee) in enumerate((("EUR", "0.10"), ("eur", "0.20"), ("JPY", "1500"))):
        told = rf"{currency}\g<1>{fee}"
        rewrite(practice, "USD(</fee:currency><fee:fee>)12.00", told, only="creData")
        run(send(account, register(f"new-{number}.test")))
    assert spent(account).totals == [Cost(Decimal("0.3"), "EUR"), Cost(Decimal(1500), "JPY")]


@pytest.mark.parametrize(
    ("told", "totals"),
    [
        ("<fee:credit>2.50</fee:credit>", [usd("9.50")]),
        ("<fee:credit>-2.50</fee:credit>", [usd("9.50")]),
        ("<fee:fee>two</fee:fee>", []),
    ],
)
def test_a_charge_is_the_sum_of_all_its_parts_or_unknown(practice, account, run, told, totals):
    rewrite(practice, "</fee:fee>", f"</fee:fee>{told}", only="renData")
    run(send(account, renewal(practice)))
    assert (spent(account).totals, spent(account).unknown) == (totals, int(not totals))


def test_a_refusal_costs_nothing(practice, account, run):
    with pytest.raises(Refused):
        run(send(account, register("acme.test")))
    assert spent(account).lines == ()


@pytest.mark.parametrize("cut", ["cut after", "cut before"])
def test_a_lost_answer_counts_once_at_the_agreed_price(practice, account, run, short_grace, cut):
    practice.spoil("<renew>", cut)
    assert run(order(account, "renew", ["acme.test"]))["acme.test"].state == "done"
    found = spent(account)
    assert (found.totals, found.agreed) == ([usd(12)], int(cut == "cut after"))


def test_a_charge_follows_its_verdict_and_has_no_price_that_nobody_named(practice, account, run):
    practice.spoil("<renew>", "cut after", then_down=True)
    with pytest.raises(OutcomeUnknown):
        run(send(account, renewal(practice)))
    assert (spent(account).lines, spent(account).in_doubt) == ((), 1)
    (doubt,) = account.unknown_outcomes()
    for applied in (True, False, True):
        run(settle_by_hand(account, account.store.journal.get(doubt.id), applied))
        found = spent(account)
        assert (found.totals, found.unknown, found.in_doubt) == ([], int(applied), 0)


@pytest.mark.parametrize("approved", [True, False])
def test_a_transfer_counts_until_it_is_rejected(practice, account, run, approved):
    name, code = next(iter(practice.control("others_codes").items()))
    run(send(account, plan_request(Kind.DOMAIN, name, code, Period(1)).command))
    assert (spent(account).totals, spent(account).pending) == ([usd(12)], 1)
    practice.empty_queue()
    practice.control("answer_request", name, approved)
    figures = (
        '<extension><f:trnData xmlns:f="urn:ietf:params:xml:ns:epp:fee-1.0">'
        "<f:currency>USD</f:currency><f:fee>12.00</f:fee></f:trnData></extension>"
    )
    rewrite(practice, "</resData>", f"</resData>{figures}", only="trnData")
    assert "f:fee" in run(account.query(PollRequest())).frame.text
    run(query_transfer(account, Kind.DOMAIN, name))
    assert (spent(account).totals, spent(account).pending) == ([usd(12)] * approved, 0)


def test_charges_outlive_the_journal(practice, account, run):
    run(send(account, renewal(practice)))
    account.store.journal.forget_older_than(-1)
    assert list(account.store.journal.oldest_first()) == []
    assert spent(account).totals == [usd(12)]


@pytest.fixture
def portfolio(practice, account, run):
    """Two ordinary names and a premium one fall due, and one is paid for further ahead."""
    for name, years in (("a.test", 1), ("b.test", 1), ("later.test", 2)):
        run(send(account, register(name, years)))
    agreed = AgreePrice(VERSIONS["1.0"], "create", "USD", (Fee(Decimal("250.00")),))
    run(check(account, Kind.DOMAIN, ["gold.test"]))
    run(send(account, replace(register("gold.test"), extensions=(agreed,))))
    names = ["a.test", "b.test", "gold.test"]
    for name in names:
        practice.alter(name, expires=practice.record(name).expires - 86_400)
    run(read_all(account, Kind.DOMAIN, [*names, "later.test"]))


@pytest.mark.parametrize(
    ("asked", "total", "left"),
    [("gold.test", 250, ["a.test", "b.test"]), ("a.test", 24, ["gold.test"])],
)
def test_premium_and_standard_prices_never_stand_in_for_each_other(
    portfolio, account, run, asked, total, left
):
    assert (forecast(account).totals, forecast(account).unpriced) == ([], 3)
    run(check(account, Kind.DOMAIN, [asked], purchase=Purchase("renew", Period(3))))
    assert (forecast(account).totals, forecast(account).unpriced) == ([usd(total)], len(left))
    assert sorted(names_to_ask(account)) == left
    run(ask_prices(account, left))
    assert (forecast(account).totals, forecast(account).unpriced) == ([usd(274)], 0)


def test_a_price_with_no_class_is_that_names_own(portfolio, practice, account, run):
    rewrite(practice, "<fee:class>.*?</fee:class>", "", only="chkData")
    run(ask_prices(account, ["gold.test", "a.test"]))
    assert (forecast(account).totals, names_to_ask(account)) == ([usd(262)], ["b.test"])


def test_spend_prints_numbers_by_the_months_of_utc(
    practice, account, workspace, run, cli, monkeypatch
):
    workspace.set_own_name("=desk")
    run(send(account, register("slip.test")))
    run(send(account, Delete(Kind.DOMAIN, "slip.test")))
    practice.spoil("<renew>", "cut after")
    run(send(account, renewal(practice)))
    turn = datetime(2026, 3, 1, tzinfo=UTC).timestamp()
    change = "UPDATE charges SET sent = ?, month = ? WHERE operation"
    workspace.database.write(f"{change} = 'create'", turn - 0.0001, "2026-02")
    workspace.database.write(f"{change} <> 'create'", turn, "2026-03")
    count_afresh(workspace.database, account.profile.id)
    monkeypatch.setenv("TZ", "Pacific/Auckland")
    header = "when,name,operation,amount,currency,who\n"
    charge = "2026-02-28T23:59:59Z,slip.test,create,12.00,USD,'=desk\n"
    refund = "2026-03-01T00:00:00Z,slip.test,delete,-12.00,USD,'=desk\n"
    for flags, rows, unknown in (
        ((), charge + refund, "1 operation had no known charge"),
        (("--month", "2026-02"), charge, "0 operations had no known charge"),
        (("--month", "2026-03"), refund, "1 operation had no known charge"),
    ):
        done = cli("spend", "-p", "Trial", *flags)
        assert (done.returncode, done.stdout) == (0, header + rows) and unknown in done.stderr


@pytest.mark.parametrize("month", ["2026-13", "2026-1", "0000-01", ""])
def test_spend_refuses_what_is_no_month(cli, month):
    done = cli("spend", "-p", "Trial", "--month", month)
    assert (done.returncode, done.stdout) == (2, "") and "is not a month" in done.stderr


@pytest.mark.local_store
def test_the_charges_of_a_format_1_store_are_carried_over(home, cli):
    home.mkdir()
    with closing(sqlite3.connect(home / "console.sqlite3")) as database:
        dump = Path(__file__).parents[2] / "store" / "format_1" / "store.sql"
        database.executescript(dump.read_text("utf-8"))
    done = cli("spend", "-p", "Trial")
    rows = [(row["name"], row["amount"]) for row in csv.DictReader(io.StringIO(done.stdout))]
    assert rows == [("review-me.test", "12.00")]
    assert "1 operation had no known charge" in done.stderr  # its answer was lost
    assert "1 payment whose outcome is unknown is left out" in done.stderr
