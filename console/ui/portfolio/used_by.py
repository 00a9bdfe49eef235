"""From a host, a contact or a set to the domains that use it."""

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.i18n import tr, tr_count
from console.safety.account import Account
from console.store.objects import ObjectRow
from console.ui.widgets.places import Place
from console.ui.widgets.sheet import Fact, Section, section

_NAMED = 5
_COUNTED = 1000


def domains_of(used: ObjectRow) -> Place:
    return Place(Kind.DOMAIN, f"{'ns' if used.kind is Kind.HOST else used.kind}:{used.name}")


def used_by_section(account: Account, used: ObjectRow) -> Section:
    names = account.store.objects.domains_using(used.kind, used.name, _COUNTED + 1)
    facts = [
        Fact("", to_unicode(name), name, Place.of(Kind.DOMAIN, name)) for name in names[:_NAMED]
    ]
    text = tr_count("Show it in the list of domains", "Show all {n} domains", len(names))
    if len(names) > _COUNTED:
        text = tr("Show all domains (more than {n:,})", n=_COUNTED)
    return section(
        tr("Used by"),
        *facts,
        Fact("", text, place=domains_of(used)) if names else None,
        empty=tr("None of the domains that the console knows"),
    )
