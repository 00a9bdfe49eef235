"""What the extensions add to the window, in the order in which it is shown."""

from console.i18n import tr
from console.ui.dialogs.parts import FormPart
from console.ui.extensions import (
    allocation,
    arext,
    auext,
    claims,
    fee,
    idn,
    kv,
    own,
    rgp,
    secdns,
    ttl,
)

_COMMON = rgp.SPECS | secdns.SPECS | ttl.SPECS
_AUSREGISTRY = arext.SPECS | auext.SPECS | kv.SPECS
SPECS = _COMMON | _AUSREGISTRY
SUBMENUS = {"ausregistry": (tr("AusRegistry"), " ".join(_AUSREGISTRY))}
MENU = " ".join((*_COMMON, *SUBMENUS))
FORM_PARTS: tuple[type[FormPart], ...] = (
    fee.PricePart,
    idn.LanguagePart,
    secdns.SigningPart,
    allocation.TokenPart,
    claims.ClaimsPart,
    auext.EligibilityPart,
    kv.ListsPart,
    own.ExtraXmlPart,
)
