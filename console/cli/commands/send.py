"""`send`: frames from files."""

import time
from argparse import Namespace

from console.cli.access import connected
from console.cli.status import Status, printable, report, say
from console.epp.request import own_request
from console.epp.response import Response
from console.epp.results import Refused
from console.errors import InputError
from console.i18n import tr
from console.safety.sending import Sent
from console.wording.commands import describe_intent
from console.workflows.plans.performing import catch_up
from console.workflows.xml.files import faults_in, open_frame
from console.workflows.xml.frames import send_frame


async def run(arguments: Namespace) -> Status:
    # All are read first: a later frame may be what makes an earlier one safe to send.
    frames = []
    for path in arguments.files:
        try:
            frames.append(own_request(open_frame(path), fresh_trid=False).text)
        except InputError as error:
            return report(error, path)
    status = Status.DONE
    changed: dict[str, Sent] = {}  # the latest change of each object
    async with connected(arguments) as account:
        for path, frame in zip(arguments.files, frames, strict=True):
            request = own_request(frame, account.features.registry, fresh_trid=False)
            for fault in faults_in(request.masked.text, account.profile.schema_files):
                if not fault.lacks_schema:
                    say(tr("{file}:{line}: warning: {message}", file=path, **vars(fault)))
            # Two frames for one name are meant, so the second is an order of its own.
            ordered = time.time() if request.intent.target in changed else account.run.started
            sent = await send_frame(account, request, ordered)
            if request.intent.changes and sent.succeeded:
                changed[request.intent.target] = sent
            answer = sent.answer
            if answer is None:
                say(tr("{file}: no clear answer came, but the registry confirms it.", file=path))
                continue
            print(printable(answer.frame.text.replace("\r\n", "\n")), flush=True)
            if isinstance(answer.reply, Response) and not answer.reply.succeeded:
                status = report(
                    Refused(describe_intent(request.intent), request, answer.reply, None), path
                )
        # Only now, so that the registry gets the frames in exactly the order given.
        for sent in changed.values():
            name, surprises = await catch_up(account, sent)
            for surprise in surprises:
                say(f"{name}: {surprise}")
    return status
