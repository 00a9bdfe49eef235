"""TLS by RFC 5734: version 1.2 or later, the server verified, our certificate shown."""

import os
import secrets
import ssl
import tempfile
import warnings
from datetime import datetime
from pathlib import Path
from weakref import WeakKeyDictionary

from console.errors import InputError, LinkError
from console.i18n import tr
from console.records import dataclass
from console.session.errors import UntrustedServer
from console.session.server_certificate import describe_certificate, fingerprint
from console.session.settings import TlsSettings

# OpenSSL's X509_V_ERR_* numbers.
_NOT_YET_VALID, _EXPIRED, _WRONG_HOST, _WRONG_ADDRESS = 9, 10, 62, 64
_SELF_SIGNED, _UNKNOWN_AUTHORITY = 18, (2, 19, 20, 21)

_UNVERIFYING_TWINS: WeakKeyDictionary[ssl.SSLContext, ssl.SSLContext] = WeakKeyDictionary()


@dataclass(frozen=True)
class PreparedTls:
    context: ssl.SSLContext
    certificate_expires: datetime | None


def prepare_tls(settings: TlsSettings, passphrase: str | None) -> PreparedTls:
    from console.session.identity import load_identity

    context = _trusting_context(settings)
    twin = _UNVERIFYING_TWINS[context] = _unverifying_context()
    for each in (context, twin):
        _set_versions(each, settings.legacy)
    if not settings.cert_file:
        if settings.key_file:
            raise InputError(tr("There is a private key but no client certificate."))
        return PreparedTls(context, None)
    identity = load_identity(settings.cert_file, settings.key_file, passphrase)
    # ssl loads keys from files only. This one is encrypted with a passphrase that is never kept.
    one_time = secrets.token_hex(32).encode()
    descriptor, path = tempfile.mkstemp(suffix=".pem")
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(identity.encrypted_pem(one_time))
        for each in (context, twin):
            each.load_cert_chain(path, password=one_time)
    except ssl.SSLError as error:
        why = _reason(error)
        if "too small" in why or "too weak" in why:
            why = tr("its key or its signature is too weak for today's TLS")
        raise InputError(tr("The client certificate cannot be used: {why}.", why=why)) from None
    finally:
        Path(path).unlink()
    return PreparedTls(context, identity.expires)


def unverifying_twin(context: ssl.SSLContext) -> ssl.SSLContext:
    """For looking at a certificate that `context` refused.

    It shows our certificate too: before TLS 1.3, a handshake may not end without it.
    """
    return _UNVERIFYING_TWINS[context]


def _set_versions(context: ssl.SSLContext, legacy: bool) -> None:
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    if legacy:
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            context.minimum_version = ssl.TLSVersion.TLSv1
        context.set_ciphers("DEFAULT:@SECLEVEL=0")


def _unverifying_context() -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False
    context.verify_mode = ssl.CERT_NONE
    return context


def _trusting_context(settings: TlsSettings) -> ssl.SSLContext:
    if settings.pinned_fingerprint:
        return _unverifying_context()  # check_pin stands in for the chain, after the handshake
    if not settings.ca_file:
        import truststore

        return truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    from console.session.identity import load_trust_roots

    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    load_trust_roots(context, settings.ca_file)
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    return context


def check_pin(settings: TlsSettings, der: bytes) -> None:
    pinned = settings.pinned_fingerprint.replace(":", "").upper()
    if pinned and pinned != fingerprint(der).replace(":", ""):
        error = UntrustedServer(
            tr("The server's certificate is not the one that this profile pins."),
            tr("Ask the registry whether it has a new one before you trust it."),
        )
        error.certificate = describe_certificate(der)
        raise error


def explain_tls_failure(error: ssl.SSLError, host: str) -> LinkError:
    if isinstance(error, ssl.SSLCertVerificationError):
        return _explain_distrust(error, host)
    reason = _reason(error)
    if "alert" in reason and any(word in reason for word in ("certificate", "unknown ca")):
        return LinkError(
            tr("The server did not accept our client certificate ({why}).", why=reason),
            tr("Give the profile the certificate that the registry knows, with its chain."),
        )
    if any(words in reason for words in ("wrong version", "record layer", "length too long")):
        return LinkError(
            tr("The server does not speak TLS on this port: it sent HTTP or plain text."),
            tr("Check the port; EPP is usually on 700."),
        )
    return LinkError(
        tr("The TLS handshake failed: {why}.", why=reason),
        tr("The registry may want a client certificate, or offer only TLS older than 1.2."),
    )


def _explain_distrust(error: ssl.SSLCertVerificationError, host: str) -> UntrustedServer:
    code = getattr(error, "verify_code", None)
    if code in (_EXPIRED, _NOT_YET_VALID):
        return UntrustedServer(
            tr("The server's certificate has expired, or is not valid yet."),
            tr("Check this computer's clock, then tell the registry."),
        )
    if code in (_WRONG_HOST, _WRONG_ADDRESS):
        return UntrustedServer(
            tr("The server's certificate is not for {host}.", host=host),
            tr("Use the host name from the registry's documentation."),
        )
    why = _reason(error)
    if code == _SELF_SIGNED:
        why = tr("no authority has signed it")
    elif code in _UNKNOWN_AUTHORITY:
        why = tr("this profile does not know the authority that signed it")
    return UntrustedServer(
        tr("The server's certificate is not trusted: {why}.", why=why),
        tr("Give the profile the registry's CA file (--ca)."),
    )


def _reason(error: ssl.SSLError) -> str:
    words = getattr(error, "verify_message", None) or getattr(error, "reason", None) or str(error)
    return words.replace("_", " ").lower()
