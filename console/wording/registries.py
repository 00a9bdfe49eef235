"""How far a registry's description can be trusted."""

from console.i18n import tr
from console.registries.catalogue import catalogue
from console.registries.model import Description

_SOURCES = {
    "schemas": tr("its published schemas"),
    "frames": tr("frames that other clients recorded"),
    "reports": tr("manuals and other clients' reports"),
}


def describe_evidence(description: Description) -> str:
    if catalogue().has_file(description.key):
        return tr(
            "Your own file {key}.toml adds or corrects this description.", key=description.key
        )
    https = tr("It is reached by a URL. ") * bool(description.https)
    return https + tr(
        "Written from {source}, and never tried at the live registry.",
        source=_SOURCES[description.evidence],
    )
