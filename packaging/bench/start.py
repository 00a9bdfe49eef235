"""Seconds from the start of this process until a table is painted: a bare one, or the console's."""

import os
import sys
import time

from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QTableView


def finish() -> None:
    print(time.time() - float(os.environ["STARTED"]), flush=True)
    os._exit(0)


class BareTable(QTableView):
    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        finish()


def start_bare() -> None:
    application, window = QApplication([]), QMainWindow()
    window.setCentralWidget(BareTable())
    window.resize(1280, 720)
    window.show()
    application.exec()


def start_console() -> None:
    from console.__main__ import main
    from console.ui.widgets.table import Table

    def paint(table: Table, event: QPaintEvent) -> None:
        QTableView.paintEvent(table, event)
        if table.rows.rows:
            finish()

    Table.paintEvent = paint  # type: ignore[method-assign, assignment]
    main([])


if __name__ == "__main__":
    (start_bare if sys.argv[1] == "bare" else start_console)()
