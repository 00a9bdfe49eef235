"""The portfolio and jobs."""

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

from console.epp.host import HostInfo
from console.store.objects import Remarks
from console.workflows.jobs.planning import plan_job
from console.workflows.jobs.running import launch
from tests.support.waiting import until

TWO = "acme.test\nnight-market.example"


def order(user, job, names=TWO, fields=None):
    user.press("Ctrl+J")
    user.choose("Job", job)
    if job != "Request transfers":
        user.choose("On", "A pasted list")
    user.paste("Names", names)
    user.fill(fields or {})
    user.click("Make the plan")


def finish(user, button="Start"):
    user.click(button)
    user.until(lambda: not user.account.background.jobs)
    user.settle()
    return [row.split(" | ")[1] for row in user.rows()]


def views(user, *path):
    user.pick_from(user.button("Views").menu(), *path)


def test_a_dropped_file_is_previewed_asked_about_imported_and_refreshed(
    practice, save_profile, start_window, tmp_path
):
    save_profile(practice)
    user = start_window()
    (tmp_path / "list.csv").write_text(
        "Old,New,Note\na.test,acme.test,Keep\nb.test,bad name,\nc.test,gone.test,"
    )
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(tmp_path / "list.csv")])
    user.window.dropEvent(
        QDropEvent(
            QPointF(),
            Qt.DropAction.CopyAction,
            dropped,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    user.sees("Several columns hold names")
    user.choose("Names from", "New")
    assert user.rows() == ["acme.test | a.test | Keep", "gone.test | c.test | "]
    user.tab("Rejected (1)")
    assert user.rows()[0].startswith("3 | “bad name”")
    user.click("Import")
    assert user.rows() == ["acme.test |  | Not read yet", "gone.test |  | Not read yet"]
    user.click("Refresh all")
    user.until(lambda: "or not ours: 1." in user.status())
    user.settle()
    assert user.names() == ["acme.test"]
    user.menu("File", "Export the Domains view")
    user.pick_file(tmp_path / "out.csv")
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 2
    user.go("Contacts")
    assert user.names() == ["Acme IT Desk", "Hostmaster"]


def test_the_clipboard_is_imported(user):
    QApplication.clipboard().setText("Domain\tNote\r\nPasted.test\tFrom a sheet\r\n")
    user.press("Ctrl+Shift+V")
    assert user.rows() == ["pasted.test | From a sheet | "]
    user.click("Import")
    user.select("pasted.test")
    user.sees("From a sheet")


def test_the_job_form_suggests_its_source_and_fits_its_fields(user):
    user.press("Ctrl+J")
    height = user.dialog.height()
    user.choose("Job", "Register")
    assert user.value("On") == "A pasted list" and user.dialog.height() > height
    user.choose("Job", "Refresh")
    assert (user.value("On"), user.dialog.height()) == ("All in the Domains view", height)
    user.choose("Job", "Register")
    user.paste("Names", TWO)
    user.choose("Job", "Delete")
    assert user.value("On") == "A pasted list"
    user.click("Cancel")


def test_a_running_job_tells_its_time_left(user, practice):
    held = practice.spoil("<renew>", "stall before", skip=1)
    order(user, "Renew")
    user.click("Start")
    user.until(held.hit.is_set)
    user.sees("1 done", " left")
    practice.cut_links()
    user.until(lambda: "is done" in user.status())


def test_views_by_tag_and_name_server_saved_and_across_profiles(
    user, practice, save_profile, workspace
):
    other = workspace.account(save_profile(practice, name="Second"))
    other.store.objects.add_domains({"theirs.test": Remarks("", ("retail",))})
    user.open("acme.test")
    user.menu("Manage", "Note and tags")
    user.fill({"Note": "Call first", "Tags": "Retail, old"})
    user.click("Save")
    views(user, "By name server")
    user.fill({"Name server": "NS1.lighthouse.example"})
    user.click("OK")
    assert user.names() == ["lighthouse.example"]
    views(user, "Not read lately")
    assert user.names() == []
    views(user, "By tag")
    user.fill({"Tag": "retail"})
    user.click("OK")
    views(user, "Across all profiles")
    views(user, "Save this view")
    user.fill({"Name of the view": "Shops"})
    user.click("OK")
    user.click("All")
    views(user, "Shops")
    assert user.names() == ["acme.test  ·  Trial", "theirs.test  ·  Second"]
    user.select("theirs.test")
    user.click("Open it in “Second”")
    user.sees("It has not been read")


def test_the_end_of_a_long_list_is_a_key_away(user):
    user.account.store.objects.add_domains(
        {f"zz{number:04}.test": Remarks() for number in range(5000)}
    )
    user.open("acme.test")
    assert user.value("Count") == "5,038"
    user.press("Ctrl+End")
    user.sees("пример.test")
    user.press("Up")
    assert user.desk.subject.name == "zz4999.test"


def test_a_selection_is_planned_confirmed_and_renewed(practice, sit_down, tmp_path):
    user = sit_down(practice, environment="production")
    user.open("acme.test")
    for name in ("let-it-lapse.test", "night-market.example"):
        user.select(name, Qt.KeyboardModifier.ControlModifier)
    user.click("New job")
    assert user.value("On") == "The selection (3)"
    user.choose("Job", "Renew")
    user.click("Make the plan")
    user.sees("2 to do · 1 skipped · Total price 24.00 USD")
    assert "clientRenewProhibited" in user.rows()[1] and not practice.sent("<renew>")
    user.click("Start")
    user.sees("will charge 24.00 USD")
    assert finish(user, "Confirm") == ["Done", "Skipped", "Done"]
    user.click("Export")
    user.pick_file(tmp_path / "results.csv")
    assert "acme.test,done" in (tmp_path / "results.csv").read_text()


@pytest.mark.parametrize(
    ("job", "names", "fields", "shows"),
    [
        ("Check", "free.test", {}, lambda p, user: "Available, 12.00 USD" in user.rows()[0]),
        (
            "Register",
            "one.test\ntwo.test",
            {"Name servers": "new.example.com"},
            lambda p, user: p.record("two.test").nameservers,
        ),
        ("Lock", TWO, {}, lambda p, user: len(p.record("acme.test").statuses) == 3),
        (
            "Unlock",
            "acme-outlet.example",
            {},
            lambda p, user: not p.record("acme-outlet.example").statuses,
        ),
        (
            "Put on hold",
            TWO,
            {"Reason": "Unpaid"},
            lambda p, user: p.record("acme.test").statuses == {"clientHold": "Unpaid"},
        ),
        (
            "Release",
            "copper-kettle.example",
            {},
            lambda p, user: not p.record("copper-kettle.example").statuses,
        ),
        (
            "Set name servers",
            TWO,
            {"Name servers": "spare.example.org"},
            lambda p, user: list(p.record("acme.test").nameservers) == ["spare.example.org"],
        ),
        (
            "Set contacts",
            TWO,
            {"Billing contact": "old-billing"},
            lambda p, user: len(p.record("acme.test").contacts) == 3,
        ),
        (
            "Approve",
            "lighthouse.example",
            {},
            lambda p, user: p.record("lighthouse.example").sponsor != "practice",
        ),
        (
            "Reject",
            "lighthouse.example",
            {},
            lambda p, user: not p.record("lighthouse.example").statuses,
        ),
        ("Delete", TWO, {}, lambda p, user: p.record("acme.test").deletion),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_kind_of_job(user, practice, job, names, fields, shows):
    order(user, job, names, fields)
    assert set(finish(user)) == {"Done"} and shows(practice, user)


def test_codes_go_in_and_out_of_jobs_without_touching_the_store(user, practice, home):
    code = practice.record("windmill.example").code
    order(user, "Request transfers", f"windmill.example, {code}\norchard.test wrong,code")
    assert finish(user) == ["Done", "Failed"]
    order(user, "New transfer codes", "acme.test")
    finish(user)
    user.click("Copy codes")
    new = practice.record("acme.test").code
    assert QApplication.clipboard().text() == f"acme.test\t{new}"
    stored = b"".join(path.read_bytes() for path in home.glob("*.sqlite3*"))
    assert code.encode() not in stored and new.encode() not in stored


def test_a_billing_failure_halts_and_the_rows_wait(user, practice):
    practice.refuse("<renew>", 2104)
    order(user, "Renew")
    assert finish(user) == ["To do", "To do"]
    user.sees("could not charge the account")
    practice.refuse("<renew>", 2304)
    assert finish(user, "Resume") == ["Failed", "Done"]
    assert finish(user, "Retry the failed") == ["Done", "Done"]


def test_a_run_of_refusals_halts(user, practice):
    order(user, "Lock", "\n".join(f"missing{number}.test" for number in range(12)))
    assert finish(user) == ["Failed"] * 10 + ["To do"] * 2
    user.sees("10 refusals in a row")


def test_a_job_waits_for_a_registry_that_is_down_and_can_be_paused_and_cancelled(user, practice):
    practice.spoil("<renew>", "cut after", then_down=True)
    order(user, "Renew", f"{TWO}\ndriftwood.test")
    user.click("Start")
    user.sees("Reconnecting", "goes on by itself")
    assert finish(user, "Pause") == ["Started", "To do", "To do"]
    user.click("Resume")
    practice.is_down = False
    user.until(lambda: "is done" in user.status())
    assert len(practice.sent("<renew>")) == 3
    practice.refuse("<renew>", 2104)
    order(user, "Renew")
    assert "Already renewed" in user.rows()[0]
    user.click("Start")
    user.sees("2 of these domains were renewed in the last days")
    finish(user, "Renew again")
    assert (
        finish(user, "Cancel job") == ["To do", "To do"]
        and user.account.store.jobs.all()[0].state == "cancelled"
    )


def test_a_click_goes_ahead_of_a_running_job(practice, log_in, run):
    account = log_in(practice, pipeline=16, rate=100)

    async def click_during_job():
        names = [f"many-{number}.example" for number in range(500)]
        await launch(account, await plan_job(account, "refresh", {}, names))
        await until(account, lambda: practice.sent("<info>"))
        before = len(practice.sent("<info>"))
        await account.query(HostInfo("spare.example.org"))
        return ["<host:info" in frame for frame in practice.sent("<info>")].index(True) - before

    assert run(click_during_job()) <= 2


def test_an_unfinished_job_is_on_the_overview_and_resumes_at_the_price_of_its_rest(
    practice, sit_down, start_window
):
    user = sit_down(practice, environment="production")
    practice.refuse("<renew>", 2104, skip=1)
    order(user, "Renew", f"{TWO}\ndriftwood.test")
    user.click("Start")
    user.sees("Renew: 3 domains, for 1 year?", "36.00 USD")
    finish(user, "Confirm")
    user.quit()
    user = start_window()
    user.go("Overview")
    user.click("Job 1: Renew")
    user.click("Resume")
    user.sees("Renew: 2 domains,", "24.00 USD")
    assert finish(user, "Confirm") == ["Done", "Done", "Done"]


def test_several_selected_domains_lead_to_a_job(user):
    user.open("acme.test")
    user.select("driftwood.test", Qt.KeyboardModifier.ControlModifier)
    user.sees("2 domains")
    user.click("Job on the selection")
    assert user.value("On") == "The selection (2)"
    user.click("Cancel")
