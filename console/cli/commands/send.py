"""`send`: frames from files."""

from argparse import Namespace

from console.cli.access import connected
from console.cli.status import Status, printable, report, say
from console.epp.request import own_request
from console.epp.response import Response
from console.epp.results import Refused
from console.errors import InputError
from console.i18n import tr
from console.workflows.frames import faults_in, open_frame, send_frame
from console.workflows.wording import describe_intent


async def run(arguments: Namespace) -> Status:
    # All are read first: a later frame may be what makes an earlier one safe to send.
    requests = []
    for path in arguments.files:
        try:
            requests.append(own_request(open_frame(path), fresh_trid=False))
        except InputError as error:
            return report(error, path)
    status = Status.DONE
    async with connected(arguments) as registry:
        for path, request in zip(arguments.files, requests, strict=True):
            for fault in faults_in(request.masked.text, registry.profile.schema_files):
                if not fault.lacks_schema:
                    say(tr("{file}:{line}: warning: {message}", file=path, **vars(fault)))
            answer = (await send_frame(registry, request, then_read=False)).answer
            if answer is None:
                say(tr("{file}: the reply was lost, but the registry confirms it.", file=path))
                continue
            print(printable(answer.frame.text.replace("\r\n", "\n")), flush=True)
            if isinstance(answer.reply, Response) and not answer.reply.succeeded:
                status = report(
                    Refused(describe_intent(request.intent), request, answer.reply, None), path
                )
    return status
