"""EPP over HTTPS: a frame is the body of a POST, and a cookie is the session."""

import asyncio
import contextlib
import re
import ssl
from collections.abc import Iterator
from http.client import responses
from typing import Any

import httpx

from console import __version__
from console.epp.framing import advice_on_size
from console.epp.login import Hello
from console.epp.request import build_request
from console.errors import LinkError, ProtocolError
from console.i18n import tr
from console.registries.model import Https
from console.session.dial import StageReport, admission, dial, explain_break
from console.session.errors import Stage
from console.session.services import registry_for
from console.session.settings import SessionSettings
from console.session.tls import check_pin, explain_tls_failure
from console.session.transport import Receiver

_EPP = re.compile(rb"<(?:[\w.-]{1,64}:)?epp[\s>]")
_HTML = re.compile(rb"<!doctype\s+html|<html|<body", re.IGNORECASE)
_LOOKED_AT = 2048
_SHORTEST_COOKIE = 8  # a shorter one is a setting, such as a language
_LOCAL_ADDRESSES = {0: None, 4: "0.0.0.0", 6: "::"}
_CHECK_URL = tr("Check the URL against the registry's documentation.")
_closing: set[asyncio.Task[None]] = set()  # the loop itself keeps no task alive


class HttpsTransport:
    def __init__(self, settings: SessionSettings, receiver: Receiver) -> None:
        self._settings = settings
        self._receiver = receiver
        self._registry = registry_for(settings, None)
        self._ways = self._registry.description.https or Https()
        self._client: httpx.AsyncClient | None = None
        self._posting: asyncio.Task[None] | None = None
        self._cookies: dict[str, None] = {}  # with those that were replaced
        self._report: StageReport = lambda stage, found: None
        self._has_shaken_hands = False

    async def open(self, context: ssl.SSLContext, report: StageReport) -> None:
        settings, self._report = self._settings, report
        media_type = self._ways.content_type.partition(";")[0]
        self._client = httpx.AsyncClient(
            transport=httpx.AsyncHTTPTransport(
                verify=context,
                proxy=settings.proxy or None,
                local_address=_LOCAL_ADDRESSES[settings.ip_version],
                retries=0,
            ),
            headers={
                "Accept": f"{media_type}, */*;q=0.1",
                "Accept-Encoding": "identity",
                "User-Agent": f"epp-console/{__version__}",
            },
            timeout=None,  # ours is for the whole answer
            follow_redirects=False,
            trust_env=False,
        )
        hello = build_request(Hello(), settings.dialect, self._registry).text.encode()
        try:
            async with asyncio.timeout(settings.timeout):
                greeting = await self._fetch(hello if self._ways.greeting == "hello" else None)
        except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
            if not self._has_shaken_hands and not settings.proxy:
                # This names the stage, and shows a certificate.
                (await dial(settings, context, asyncio.Protocol(), report)).abort()
            raise self._explained(error, was_greeted=False) from None
        self._receiver.received(greeting)

    def send(self, document: bytes, *, may_wait: bool = False) -> None:
        self._posting = asyncio.create_task(self._post(document))

    def abort(self) -> None:
        client, self._client = self._client, None
        if self._posting:
            self._posting.cancel()
        if client:
            _closing.add(task := asyncio.create_task(client.aclose()))
            task.add_done_callback(_closing.discard)

    def secrets(self) -> list[str]:
        return list(self._cookies)

    async def _post(self, document: bytes) -> None:
        try:
            self._receiver.received(await self._fetch(document))
        except LinkError as error:
            self._receiver.close(error)
        except (httpx.HTTPError, OSError) as error:
            self._receiver.close(self._explained(error, was_greeted=True))

    async def _fetch(self, document: bytes | None) -> bytes:
        assert self._client is not None
        client, body, limit = self._client, bytearray(), self._receiver.largest_frame()
        async with client.stream(
            "POST" if document else "GET",
            self._settings.url,
            content=document,
            headers={"Content-Type": self._ways.content_type} if document else None,
            extensions={"trace": self._trace},
        ) as response:
            async for chunk in response.aiter_bytes():
                body += chunk
                if len(body) > limit:
                    too_large = tr("The answer is larger than {mib} MiB.", mib=limit >> 20)
                    raise ProtocolError(too_large, advice_on_size(limit))
        for cookie in client.cookies.jar:
            if cookie.value and len(cookie.value) >= _SHORTEST_COOKIE:
                self._cookies[cookie.value] = None
        _check_is_epp(response, bytes(body[:_LOOKED_AT]))
        return bytes(body)

    async def _trace(self, event: str, details: dict[str, Any]) -> None:
        """A session may take many connections. Each is checked before it carries anything."""
        if not event.endswith("start_tls.complete"):
            return
        stream, settings = details["return_value"], self._settings
        tls, is_first = stream.get_extra_info("ssl_object"), not self._has_shaken_hands
        report, self._has_shaken_hands = self._report, True
        if is_first:
            report(Stage.DNS, settings.proxy or str(stream.get_extra_info("server_addr")[0]))
            report(Stage.TCP, tr("Port {port} is open", port=settings.port))
        try:
            check_pin(settings.tls, tls.getpeercert(binary_form=True) or b"")
        except LinkError:
            with contextlib.suppress(OSError):
                await stream.aclose()
            raise
        if is_first:
            report(Stage.TLS, f"{tls.version()}, {tls.cipher()[0]}")

    def _explained(self, error: Exception, *, was_greeted: bool) -> LinkError:
        settings = self._settings
        of_tls = next((item for item in _causes(error) if _is_refusal_of_tls(item)), None)
        if isinstance(of_tls, ssl.SSLCertVerificationError):
            return explain_tls_failure(of_tls, settings.host)
        if isinstance(error, TimeoutError):
            late = tr("The registry did not answer within {seconds:g} s.", seconds=settings.timeout)
            return LinkError(late)
        if settings.proxy and isinstance(error, httpx.ProxyError | httpx.ConnectError):
            return LinkError(
                tr("The proxy {proxy} gave no way to {host}.", **vars(settings)),
                tr("Check the proxy, and that it allows this host and port."),
            )
        if "illegal" in str(error) and not was_greeted:  # its words quote the bytes
            return ProtocolError(
                tr("The server does not speak HTTP."),
                tr("For EPP directly over TLS, give the host and the port in place of a URL."),
            )
        return explain_break(of_tls, settings.host, was_greeted)


def _is_refusal_of_tls(error: BaseException) -> bool:
    return type(error) in (ssl.SSLError, ssl.SSLCertVerificationError)


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        error = error.__cause__ or error.__context__


def _check_is_epp(response: httpx.Response, start: bytes) -> None:
    """None of the page's own words is passed on: it may quote the command, or the cookie."""
    code = response.status_code
    status = f"HTTP {code} {responses.get(code, '')}".strip()
    if 300 <= code < 400:
        redirect = tr("The server redirects ({status}), and the console follows no redirect.")
        raise LinkError(redirect.format(status=status), _CHECK_URL)
    is_page = bool(_HTML.search(start)) and not _EPP.search(start)
    if is_page or code >= 500 or not start or (code >= 400 and not _EPP.search(start)):
        said = (
            tr("The server answered with a web page ({status}), not with EPP.", status=status)
            if is_page
            else tr("The server answered with {status}, not with EPP.", status=status)
        )
        advice = admission() if code in (401, 403) else _CHECK_URL
        is_busy = code >= 500 or code == 429
        raise LinkError(said, tr("The registry may be down, or busy.") if is_busy else advice)
