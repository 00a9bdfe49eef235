"""What the extensions add to the window, in the order in which it is shown."""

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

SPECS = rgp.SPECS | secdns.SPECS | ttl.SPECS | arext.SPECS | auext.SPECS | kv.SPECS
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
