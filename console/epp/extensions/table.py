"""Every extension that the console speaks."""

from console.epp.extensions import (
    allocation,
    arext,
    auext,
    balance,
    change_poll,
    claims,
    fee,
    idn,
    kv,
    loginsec,
    maintenance,
    namestore,
    rgp,
    secdns,
    secure_codes,
    ttl,
    unhandled,
)

EXTENSIONS = (
    allocation.EXTENSION,
    arext.EXTENSION,
    auext.EXTENSION,
    balance.EXTENSION,
    change_poll.EXTENSION,
    claims.EXTENSION,
    fee.EXTENSION,
    idn.EXTENSION,
    kv.EXTENSION,
    loginsec.EXTENSION,
    maintenance.EXTENSION,
    namestore.EXTENSION,
    rgp.EXTENSION,
    secdns.EXTENSION,
    secure_codes.EXTENSION,
    ttl.EXTENSION,
    unhandled.EXTENSION,
)

BY_NAMESPACE = {uri: item for item in EXTENSIONS for uri in (*item.uris, *item.also_reads)}
VERBS = {name: verb for item in EXTENSIONS for name, verb in item.verbs.items()}
