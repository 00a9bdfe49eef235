"""How an object differs between two readings."""

from collections.abc import Collection

from console.epp.contact import Contact, ContactDetails
from console.epp.domain import Domain, sets_of
from console.epp.host import Host
from console.epp.objects import ObjectInfo
from console.epp.sets import ObjectSet
from console.epp.snapshots import address_items, detail_values, server_items
from console.epp.statuses import shown_statuses, status_name
from console.i18n import day_text, tr
from console.wording.objects import describe_key

FIELDS = {
    "name": tr("Name"),
    "sponsor": tr("Registrar"),
    "statuses": tr("Status"),
    "expires": tr("Expires"),
    "nameservers": tr("Name servers"),
    "nsset": tr("Name-server set"),
    "keyset": tr("Key set"),
    "keys": tr("Keys"),
    "registrant": tr("Registrant"),
    "contacts": tr("Contacts"),
    "addresses": tr("Addresses"),
    "name:int": tr("Name (international)"),
    "org:int": tr("Organisation (international)"),
    "addr:int": tr("Address (international)"),
    "name:loc": tr("Name (local)"),
    "org:loc": tr("Organisation (local)"),
    "addr:loc": tr("Address (local)"),
    "voice": tr("Telephone"),
    "fax": tr("Fax"),
    "email": tr("E-mail"),
    "disclosure": tr("Disclosure"),
    "extension": tr("Extension data"),
}
_DISCLOSED = {"org": tr("Organisation"), "addr": tr("Address")}


def differences(before: ObjectInfo, after: ObjectInfo, ignored: Collection[str] = ()) -> list[str]:
    old, new = values_of(before), values_of(after)
    return [
        tr(
            "{what}: {old} → {new}",
            what=FIELDS[field],
            old=old.get(field) or tr("none"),
            new=new.get(field) or tr("none"),
        )
        for field in FIELDS
        if field not in ignored and old.get(field, "") != new.get(field, "")
    ]


def values_of(info: ObjectInfo) -> dict[str, str]:
    """By the keys of FIELDS."""
    values = {
        "sponsor": info.sponsor or "",
        "statuses": ", ".join(map(status_name, shown_statuses(sorted(info.status_codes)))),
    }
    if isinstance(info, Domain | ObjectSet):
        values |= {
            "nameservers": ", ".join(item.split()[0] for item in server_items(info.nameservers)),
            "contacts": ", ".join(sorted(f"{item.role} {item.id}" for item in info.contacts)),
        }
    if isinstance(info, Domain):
        values |= {
            "expires": day_text(info.expires) if info.expires else "",
            "registrant": info.registrant or "",
            **{kind.value: name for kind, name in sets_of(info).items()},
        }
    if isinstance(info, ObjectSet):
        values["keys"] = ", ".join(map(describe_key, sorted(info.keys)))
    if isinstance(info, Host):
        values["addresses"] = ", ".join(address_items(info.addresses))
    if isinstance(info, Contact):
        values |= contact_values(info.details)
        if (disclosure := info.details.disclosure) and disclosure.fields:
            parts = ", ".join(sorted(set(map(disclosed_part, disclosure.fields))))
            template = tr("{part} published") if disclosure.show else tr("{part} withheld")
            values["disclosure"] = template.format(part=parts)
    return values


def contact_values(details: ContactDetails) -> dict[str, str]:
    """Only of the postal forms that the protocol has."""
    return {key: value for key, value in detail_values(details).items() if key in FIELDS}


def disclosed_part(field: str) -> str:
    """Whichever postal form it is in."""
    part = field.partition(":")[0]
    return _DISCLOSED.get(part) or FIELDS[part]
