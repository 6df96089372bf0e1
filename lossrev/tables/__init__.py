"""Files as people save them, turned into tables whose values know their source."""

from lossrev.tables.reading import Reading
from lossrev.tables.table import DATE, NAME, NUMBER, NUMERAL, TEXT, WHOLE, Layout, Row, Table

__all__ = [
    "DATE",
    "NAME",
    "NUMBER",
    "NUMERAL",
    "TEXT",
    "WHOLE",
    "Layout",
    "Reading",
    "Row",
    "Table",
]
