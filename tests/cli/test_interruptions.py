"""Processes that are killed, and processes that share a store."""

import json
import random

from console.safety.settling import settle_all
from console.store.journal import Outcome
from console.workflows.xml.templates import templates


def lines_of(done):
    return list(map(json.loads, done.stdout.splitlines()))


def test_killed_at_random_moments_each_message_is_kept_exactly_once(scripted, practice):
    practice.empty_queue()
    texts = [f"Message {number}" for number in range(300)]
    for text in texts:
        practice.queue(text)
    dice = random.Random(5)
    for _ in range(12):
        # Between two of its steps, or with a command or its reply on the way.
        point = dice.choice(("pass", "pass", "stall before", "stall after"))
        moment = practice.spoil("<poll", point, skip=dice.randrange(45))
        process = scripted("poll", "--ack", wait=False)
        assert moment.hit.wait(60)
        process.kill()
        process.communicate()
    assert practice.queued() > 0
    assert scripted("poll", "--ack").returncode == 0
    saved = lines_of(scripted("inbox", "--json"))
    assert [message["text"] for message in saved] == texts
    assert all(message["acknowledged"] for message in saved) and practice.queued() == 0


def test_poll_alone_saves_the_first_message_and_leaves_it(scripted, practice):
    assert scripted("poll").stdout.startswith("1\tWelcome")
    assert (practice.queued(), len(scripted("inbox").stdout.splitlines())) == (3, 1)


def test_a_command_in_flight_is_left_alone_until_its_process_dies(
    scripted, practice, account, run, tmp_path
):
    (tmp_path / "create.xml").write_text(templates()["domain:create"])
    stalled = practice.spoil("<create>", "stall after")
    process = scripted("send", tmp_path / "create.xml", wait=False)
    assert stalled.hit.wait(60)
    run(settle_all(account))
    assert [entry.outcome for entry in account.store.journal.open_entries()] == [Outcome.SENT]
    process.kill()
    process.communicate()

    listed = scripted("resume")
    assert (listed.returncode, listed.stdout) == (4, "domain:create\tname.example\tunknown\n")
    resumed = scripted("resume", "--yes")
    assert (resumed.returncode, resumed.stdout) == (0, "domain:create\tname.example\tapplied\n")
    (entry,) = (
        item
        for item in lines_of(scripted("journal", "--json"))
        if item["command"] == "domain:create"
    )
    assert (entry["outcome"], entry["response"]) == ("applied", "") and "name.example" in entry[
        "request"
    ]


def test_an_outcome_that_stays_unknown_is_exit_status_4(scripted, practice, tmp_path):
    (tmp_path / "create.xml").write_text(templates()["domain:create"])
    practice.spoil("<create>", "cut after", then_down=True)
    done = scripted("send", tmp_path / "create.xml")
    assert done.returncode == 4 and "Do not repeat it" in done.stderr
