"""How an object differs between two readings."""

from console.epp.domain import Domain
from console.epp.host import Host
from console.epp.objects import ObjectInfo
from console.epp.statuses import status_name
from console.i18n import day_text, tr


def differences(before: ObjectInfo, after: ObjectInfo) -> list[str]:
    old, new = facts_of(before), facts_of(after)
    return [
        tr(
            "{what}: {old} → {new}",
            what=what,
            old=old[what] or tr("none"),
            new=new[what] or tr("none"),
        )
        for what in old
        if what in new and old[what] != new[what]
    ]


def facts_of(info: ObjectInfo) -> dict[str, str]:
    facts = {
        tr("Registrar"): info.sponsor or "",
        tr("Status"): ", ".join(map(status_name, sorted(info.status_codes))),
    }
    if isinstance(info, Domain):
        facts |= {
            tr("Expires"): day_text(info.expires) if info.expires else "",
            tr("Name servers"): ", ".join(
                sorted(server.name.lower() for server in info.nameservers)
            ),
            tr("Registrant"): info.registrant or "",
            tr("Contacts"): ", ".join(sorted(f"{item.role} {item.id}" for item in info.contacts)),
        }
    if isinstance(info, Host):
        facts[tr("Addresses")] = ", ".join(sorted(info.addresses))
    return facts
