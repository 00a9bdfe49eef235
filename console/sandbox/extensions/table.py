"""Every extension of the practice registry. A later one runs round the earlier ones."""

from console.sandbox.extensions import (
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
    ttl,
)

EXTENSIONS = (
    rgp.EXTENSION,
    claims.EXTENSION,
    allocation.EXTENSION,
    arext.EXTENSION,
    auext.EXTENSION,
    balance.EXTENSION,
    change_poll.EXTENSION,
    idn.EXTENSION,
    kv.EXTENSION,
    loginsec.EXTENSION,
    maintenance.EXTENSION,
    secdns.EXTENSION,
    ttl.EXTENSION,
    fee.EXTENSION,
    namestore.EXTENSION,
)
