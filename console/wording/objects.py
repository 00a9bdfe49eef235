"""Kinds of object, and warnings about a name or a status."""

from console.epp.names import mixed_scripts, to_unicode
from console.epp.namespaces import Kind
from console.epp.statuses import status_name
from console.i18n import tr

KIND_NAMES = {
    Kind.DOMAIN: tr("Domain"),
    Kind.HOST: tr("Host"),
    Kind.CONTACT: tr("Contact"),
    Kind.NSSET: tr("Name-server set"),
    Kind.KEYSET: tr("Key set"),
}


def status_in_the_way(code: str) -> str:
    return tr("{status} ({code}) forbids this.", status=status_name(code), code=code)


def script_warning(name: str) -> str:
    if scripts := mixed_scripts(name):
        return tr(
            "{name} mixes {scripts} letters, as names that imitate others do.",
            name=to_unicode(name),
            scripts=tr(" and ").join(scripts),
        )
    return ""


def describe_key(line: str) -> str:
    """A DNSKEY record, without the middle of its key."""
    return line if len(line) < 40 else f"{line[:24]}…{line[-10:]}"
