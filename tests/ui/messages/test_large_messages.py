"""A message that is too large to parse, in the window."""


def test_it_is_shown_in_parts_and_acknowledged(user, practice):
    filling = "<a/>" * 210_000

    def enlarged(reply):
        return reply.replace("</msgQ>", f"</msgQ><resData>{filling}</resData>")

    practice.empty_queue()
    practice.queue("Take note")
    practice.rewrite = lambda reply: enlarged(reply) if "Take note" in reply else reply
    user.go("Messages")
    user.click("Look now")
    user.select("This message is kept whole")
    user.sees("200,000 tags", "Take note", "has not acted on this message")
    user.click("Show XML")
    user.sees("Part 1 of 9")
    shown = user.value("Reply")
    for _ in range(8):
        user.click("Next part")
        shown += user.value("Reply")
    assert filling in shown and shown.endswith("</epp>")
    user.click("Close")
    user.click("Acknowledge")
    assert practice.queued() == 0
