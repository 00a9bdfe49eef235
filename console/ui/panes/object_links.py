"""What the side panel says of one object on the page of another."""

from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.sets import ObjectSet
from console.safety.account import Account
from console.ui.widgets.places import Place
from console.ui.widgets.sheet import Fact
from console.wording.objects import describe_key


def link_to(account: Account, title: str, kind: Kind, name: str) -> Fact:
    name = canonical(kind, name)
    row = account.store.objects.row(kind, name)
    place = Place.of(kind, name) if account.features.has(kind) else None
    return Fact(title, row.title if row else to_unicode(name), name, place)


def content_of(held: ObjectSet) -> list[Fact]:
    servers = (" ".join((to_unicode(item.name), *item.addresses)) for item in held.nameservers)
    return [
        *(Fact("", server) for server in servers),
        *(Fact("", describe_key(key), key) for key in held.keys),
    ]
