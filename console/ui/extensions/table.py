"""What the extensions add to the window, in the order in which it is shown."""

from console.ui.dialogs.parts import FormPart
from console.ui.extensions import arext, auext, kv

SPECS = arext.SPECS | auext.SPECS | kv.SPECS
FORM_PARTS: tuple[type[FormPart], ...] = (auext.EligibilityPart, kv.ListsPart)
