"""Every extension that the console speaks."""

from console.epp.extensions import arext, auext, kv

EXTENSIONS = (
    arext.EXTENSION,
    auext.EXTENSION,
    kv.EXTENSION,
)

BY_NAMESPACE = {uri: item for item in EXTENSIONS for uri in (*item.uris, *item.also_reads)}
VERBS = {name: verb for item in EXTENSIONS for name, verb in item.verbs.items()}
