"""Actions of the Spending pane."""

from console.ui.desk.spec import Spec

SPECS: dict[str, Spec] = {}
