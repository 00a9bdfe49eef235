"""From a stored profile to the settings of a session."""

from console.epp.dialects import DIALECTS
from console.epp.extending import extensions
from console.epp.namespaces import Kind
from console.session.settings import SessionSettings, TlsSettings
from console.store.profiles import Profile


def session_settings(profile: Profile) -> SessionSettings:
    chosen = profile.extension_settings
    pins = {
        uri: extension.uris
        for extension in extensions([key for key in chosen if chosen[key]])
        if (uri := extension.pinned_version(chosen))
    }
    unused = (
        *(uri for pinned, versions in pins.items() for uri in versions if uri != pinned),
        *([Kind.HOST.namespace] if profile.host_model == "attributes" else []),
        *([] if profile.use_contacts else [Kind.CONTACT.namespace]),
    )
    return SessionSettings(
        host=profile.host,
        port=profile.port,
        client_id=profile.client_id,
        tls=TlsSettings(
            profile.ca_file,
            profile.cert_file,
            profile.key_file,
            profile.pinned_fingerprint,
            profile.legacy_tls,
        ),
        dialect=DIALECTS[profile.dialect],
        ip_version=profile.ip_version,
        timeout=profile.timeout,
        keep_alive=profile.keep_alive,
        connections=profile.connections,
        pipeline=profile.lanes // profile.connections,
        rate=profile.rate,
        any_password_length=profile.any_password_length,
        extra_services=(*profile.extra_services, *pins),
        skipped_services=(*profile.skipped_services, *unused),
        registry=profile.registry,
        url=profile.url,
        proxy=profile.proxy,
    )
