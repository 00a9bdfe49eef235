"""Plain data as a tree that people can read, whatever registry it came from."""

from typing import Any

from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from console.i18n import tr
from console.ui.widgets.basics import tip

_MOST_ITEMS = 20_000
_LONGEST_TEXT = 2000
_REST = tr("The rest is in the XML.")


class TreeView(QTreeWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setIndentation(14)
        self._room = 0

    def show_data(self, data: dict[str, Any]) -> None:
        self.clear()
        self._room = _MOST_ITEMS
        for key, value in data.items():
            self._add(self.invisibleRootItem(), key, value)
        if self._room < 0:
            QTreeWidgetItem(self, ["…", _REST])
        self.expandAll()
        self.resizeColumnToContents(0)

    def _add(self, parent: QTreeWidgetItem, key: str, value: Any) -> None:
        if value is None or value == [] or value == {} or self._room < 0:
            return
        if isinstance(value, list):
            for part in value:
                self._add(parent, key, part)
            return
        self._room -= 1
        text, parts = value, []
        if isinstance(value, dict) and "vocabulary" in value:  # an element that we do not know
            key, text = value["name"], value["text"] or ""
            parts = [*value["attributes"].items(), ("", value["children"])]
        elif isinstance(value, dict):
            text = value.get("type", "")
            parts = [part for part in value.items() if part[0] != "type"]
        text = str(text)
        if len(text) > _LONGEST_TEXT:
            text = f"{text[:_LONGEST_TEXT]}… {_REST}"
        item = QTreeWidgetItem(parent, [key.replace("_", " "), text])
        item.setToolTip(1, tip(text))
        for part in parts:
            self._add(item, *part)
