"""Reaching a server, one stage at a time, so that a failure can name its stage."""

import asyncio
import os
import socket
import ssl
from collections.abc import Callable

from console.errors import LinkError
from console.i18n import tr
from console.session.errors import Stage, UntrustedServer
from console.session.server_certificate import ServerCertificate, describe_certificate
from console.session.settings import SessionSettings
from console.session.tls import check_pin, explain_tls_failure, unverifying_twin

StageReport = Callable[[Stage, str], None]  # a stage that went well, and what it found

_FAMILIES = {0: socket.AF_UNSPEC, 4: socket.AF_INET, 6: socket.AF_INET6}
_SHUTDOWN_SECONDS = 1


async def dial(
    settings: SessionSettings,
    context: ssl.SSLContext,
    protocol: asyncio.Protocol,
    report: StageReport,
) -> asyncio.Transport:
    try:
        transport = await _handshake(settings, context, protocol, report)
    except UntrustedServer as error:
        error.certificate = await _look_at_certificate(settings, unverifying_twin(context))
        raise
    tls = transport.get_extra_info("ssl_object")
    try:
        check_pin(settings.tls, tls.getpeercert(binary_form=True) or b"")
    except LinkError:
        transport.abort()
        raise
    report(Stage.TLS, f"{tls.version()}, {tls.cipher()[0]}")
    return transport


async def _look_at_certificate(
    settings: SessionSettings, context: ssl.SSLContext
) -> ServerCertificate | None:
    """A handshake alone, since ssl keeps no certificate that it refused. Nothing is sent."""
    try:
        transport = await _handshake(settings, context, asyncio.Protocol(), lambda *_: None)
    except LinkError:
        return None
    tls = transport.get_extra_info("ssl_object")
    transport.abort()
    der = tls and tls.getpeercert(binary_form=True)
    return describe_certificate(der) if der else None


async def _handshake(
    settings: SessionSettings,
    context: ssl.SSLContext,
    protocol: asyncio.Protocol,
    report: StageReport,
) -> asyncio.Transport:
    addresses = await _resolve(settings)
    report(Stage.DNS, ", ".join(address for _, address in addresses))
    link = await _connect(settings, addresses)
    report(Stage.TCP, tr("Port {port} is open", port=settings.port))
    try:
        async with asyncio.timeout(settings.timeout):
            transport, _ = await asyncio.get_running_loop().create_connection(
                lambda: protocol,
                sock=link,
                ssl=context,
                server_hostname=settings.host,
                ssl_handshake_timeout=settings.timeout + 1,
                ssl_shutdown_timeout=_SHUTDOWN_SECONDS,
            )
    except ssl.SSLError as error:
        raise explain_tls_failure(error, settings.host) from None
    except TimeoutError:
        raise LinkError(
            tr("The TLS handshake got no answer in {seconds:g} s.", seconds=settings.timeout),
            tr("Check the port; EPP is usually on 700."),
        ) from None
    except OSError:
        raise LinkError(tr("The server hung up during the TLS handshake."), admission()) from None
    return transport


def explain_break(cause: BaseException | None, host: str, was_greeted: bool) -> LinkError:
    if was_greeted:
        return LinkError(tr("The connection to the registry broke."))
    if isinstance(cause, ssl.SSLError):
        # Under TLS 1.3 a refused client certificate shows only now, after the handshake.
        return explain_tls_failure(cause, host)
    return LinkError(tr("The server hung up before its greeting."), admission())


def admission() -> str:
    return tr("Check the client certificate, and that the registry allows this IP address.")


async def _resolve(settings: SessionSettings) -> list[tuple[int, str]]:
    try:
        async with asyncio.timeout(settings.timeout):
            found = await asyncio.get_running_loop().getaddrinfo(
                settings.host,
                settings.port,
                family=_FAMILIES[settings.ip_version],
                type=socket.SOCK_STREAM,
            )
    except (OSError, UnicodeError):
        raise LinkError(
            tr("The host name {host} was not found in the DNS.", host=settings.host),
            tr("Check its spelling, the profile's IP version and the network."),
        ) from None
    return list(dict.fromkeys((family, str(address[0])) for family, *_, address in found))


async def _connect(settings: SessionSettings, addresses: list[tuple[int, str]]) -> socket.socket:
    why = ""
    for family, address in addresses:
        try:
            return await _connect_to(
                family, address, settings.port, settings.timeout / len(addresses)
            )
        except OSError as error:
            why = os.strerror(error.errno).lower() if error.errno else tr("no answer")
            if getattr(error, "winerror", None):  # whose errno is a rough translation
                why = (error.strerror or why).rstrip(".")
    raise LinkError(
        tr("{host} port {port} cannot be reached: {why}.", **vars(settings), why=why),
        tr("Check the port, the firewall, and that the registry allows this IP address."),
    )


async def _connect_to(family: int, address: str, port: int, seconds: float) -> socket.socket:
    # asyncio turns off Nagle's delay only on a socket that names its protocol.
    link = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    link.setblocking(False)
    try:
        async with asyncio.timeout(seconds):
            await asyncio.get_running_loop().sock_connect(link, (address, port))
    except BaseException:
        link.close()
        raise
    return link
