"""Actions of the Activity pane."""

from console.ui.desk.spec import Spec

SPECS: dict[str, Spec] = {}
