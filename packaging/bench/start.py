"""Seconds from the start of this process until a table is painted: a bare one, or the console's.

Nothing is imported ahead of the program, whose order of imports is part of what is measured.
"""

import os
import sys
import time

_LIBRARIES = "asyncio dataclasses decimal gettext hashlib json lxml.etree sqlite3 tomllib uuid"
_QT_CLASSES = {  # each makes its enumerations when it is first named
    "QtCore": "Qt QAbstractTableModel QByteArray QItemSelectionModel QLocale",
    "QtGui": "QAction QColor QFont QIcon QKeySequence QPainter QPalette QPixmap",
    "QtSvg": "QSvgRenderer",
    "QtWidgets": "QComboBox QHeaderView QLineEdit QListWidget QSizePolicy QStyle",
}


def finish() -> None:
    print(time.time() - float(os.environ["STARTED"]), flush=True)
    os._exit(0)


def start_bare() -> None:
    from PySide6.QtGui import QPaintEvent
    from PySide6.QtWidgets import QApplication, QMainWindow, QTableView

    class BareTable(QTableView):
        def paintEvent(self, event: QPaintEvent) -> None:
            super().paintEvent(event)
            finish()

    application, window = QApplication([]), QMainWindow()
    window.setCentralWidget(BareTable())
    window.resize(1280, 720)
    window.show()
    application.exec()


def import_off_the_clock() -> None:
    """The console's own modules, after all that they load from elsewhere."""
    for module in _LIBRARIES.split():
        __import__(module)
    for module, names in _QT_CLASSES.items():
        __import__(f"PySide6.{module}", fromlist=names.split())
    started = time.time()
    __import__("console.ui.shell.application")
    __import__("console.ui.domains.pane")
    os.environ["STARTED"] = str(float(os.environ["STARTED"]) + time.time() - started)


def start_console() -> None:
    from console.__main__ import main
    from console.ui.shell import display

    start_qt = display.start_qt

    def start_and_watch() -> object:
        application = start_qt()
        if sys.argv[1] == "less its imports":
            import_off_the_clock()
        from PySide6.QtGui import QPaintEvent
        from PySide6.QtWidgets import QTableView

        from console.ui.widgets.table import Table

        def paint(table: Table, event: QPaintEvent) -> None:
            QTableView.paintEvent(table, event)
            if table.rows.rows:
                finish()

        Table.paintEvent = paint  # type: ignore[method-assign, assignment]
        return application

    display.start_qt = start_and_watch  # type: ignore[assignment]
    main([])


if __name__ == "__main__":
    (start_bare if sys.argv[1] == "bare" else start_console)()
