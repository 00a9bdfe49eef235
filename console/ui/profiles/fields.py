"""The inputs of the profile form: which field of a profile each one edits, on which tab."""

from collections.abc import Mapping
from typing import Literal

from console.epp.extending import Setting, extension_settings
from console.i18n import tr
from console.records import dataclass


@dataclass(frozen=True)
class Input:
    field: str
    title: str
    style: Literal["text", "secret", "file", "files", "words", "number", "tick", "choice"] = "text"
    placeholder: str = ""
    explanation: str = ""
    options: Mapping[object, str] | None = None


def _choice(field: str, title: str, options: Mapping[object, str]) -> Input:
    return Input(field, title, "choice", options=options)


def _of_extension(setting: Setting) -> Input:
    if setting.options:
        return _choice(setting.key, setting.title, dict(setting.options.items()))
    style: Literal["words", "text"] = "words" if isinstance(setting.default, tuple) else "text"
    return Input(setting.key, setting.title, style, setting.placeholder, setting.explanation)


TABS = {
    tr("Account"): (
        Input("name", tr("Profile name")),
        _choice("registry", tr("Registry"), {}),
        _choice(
            "environment",
            tr("Environment"),
            {"production": tr("Production"), "test": tr("Test (OT&E)")},
        ),
        Input("host", tr("Host"), placeholder=tr("From the registry's documentation")),
        Input("port", tr("Port"), "number"),
        Input("url", tr("Or URL"), placeholder=tr("https://…, for EPP over HTTPS")),
        Input("client_id", tr("Client ID")),
        Input("password", tr("Password"), "secret"),
        Input("read_only", tr("Read-only: this profile can change nothing"), "tick"),
    ),
    tr("Certificates"): (
        Input("cert_file", tr("Client certificate"), "file", tr("PEM, a PEM chain or PKCS#12")),
        Input("key_file", tr("Private key"), "file", tr("Unless it is in the same file")),
        Input("passphrase", tr("Key passphrase"), "secret"),
        Input("ca_file", tr("Registry's CA"), "file", tr("Leave empty to use the system's roots")),
        Input(
            "pinned_fingerprint",
            tr("Pinned fingerprint"),
            placeholder=tr("SHA-256; see “Test connection”"),
        ),
        Input("legacy_tls", tr("Allow TLS older than 1.2, and weak ciphers"), "tick"),
    ),
    tr("Behaviour"): (
        _choice(
            "host_model",
            tr("Name servers"),
            {
                "auto": tr("As the greeting suggests"),
                "objects": tr("Host objects (hostObj)"),
                "attributes": tr("Inside the domain (hostAttr)"),
            },
        ),
        _choice(
            "postal_form",
            tr("Postal forms"),
            {
                "both": tr("International, local or both"),
                "either": tr("International or local, not both"),
                "int": tr("International only"),
                "loc": tr("Local only"),
            },
        ),
        _choice(
            "code_rule",
            tr("Transfer codes"),
            {
                "strong": tr("24 letters, digits and symbols"),
                "alphanumeric": tr("24 letters and digits"),
                "alphanumeric-16": tr("16 letters and digits"),
                "empty-at-create": tr("None until a transfer is due (RFC 9154)"),
            },
        ),
        Input("use_contacts", tr("Use contacts, where the registry offers them"), "tick"),
        Input("poll_interval", tr("Look for messages (s)"), "number", tr("Never")),
        Input(
            "auto_acknowledge",
            tr("Acknowledge messages automatically"),
            "tick",
            explanation=tr(
                "Leave this off if another system, such as your billing, reads the same queue: "
                "an acknowledged message is gone for that system too."
            ),
        ),
    ),
    tr("Extensions"): tuple(_of_extension(item) for item in extension_settings() if item.title),
    tr("Limits"): (
        Input("connections", tr("Connections"), "number"),
        Input("pipeline", tr("In flight on each"), "number"),
        Input("rate", tr("Commands a second"), "number", tr("No cap")),
        Input("check_batch", tr("Names in a check"), "number"),
        Input("timeout", tr("Timeout (s)"), "number"),
        Input(
            "keep_alive",
            tr("Keep-alive (s)"),
            "number",
            explanation=tr("Raise the limits only as far as the registry's rules allow."),
        ),
    ),
    tr("DNS"): (
        Input(
            "dns_checks",
            tr("Check the DNS before a change, and on request"),
            "tick",
            explanation=tr(
                "A check tells the resolver and a domain's name servers which names you look at."
            ),
        ),
        Input("dns_resolver", tr("Resolver"), placeholder=tr("An IP address; else the system's")),
        Input("dns_port", tr("DNS port"), "number"),
    ),
    tr("Advanced"): (
        _choice(
            "dialect",
            tr("Dialect"),
            {
                "rfc": tr("Today's EPP (rfc)"),
                "draft-2001": tr("The drafts of May 2001 (draft-2001)"),
            },
        ),
        _choice("ip_version", tr("IP version"), {0: tr("Either"), 4: "IPv4", 6: "IPv6"}),
        Input("proxy", tr("Proxy for HTTPS"), placeholder=tr("http://host:port; else none")),
        Input("journal_days", tr("Keep the journal (days)"), "number", tr("For ever")),
        Input("sponsor_id", tr("Our ID in replies"), placeholder=tr("If it is not the client ID")),
        Input("extra_services", tr("Also log in with"), "words", tr("Service URIs")),
        Input("skipped_services", tr("Never log in with"), "words", tr("Service URIs")),
        Input("schema_files", tr("Registry's schemas"), "files", tr("XSD files, one on each line")),
        Input(
            "any_password_length", tr("Allow passwords outside EPP's 6 to 16 characters"), "tick"
        ),
    ),
}
