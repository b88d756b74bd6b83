"""One small instance in each form, and the means to vary it."""

import io
import json

import openpyxl
import pytest

from reallocation import InputError, Instance, Item, Warehouse, loads

CLEAN = Instance(
    [Warehouse("A", 2), Warehouse("B", 3), Warehouse("C", 1200)],
    [Item("x", "A", "B", 2, ("A", "C")), Item("007", "B", "A", 1)],
)
ITEMS = "id,from,to,size,via\nx,A,B,2,A|C\n007,B,A,1,\n"
WAREHOUSES = "id,capacity\nA,2\nB,3\nC,1200\n"
JSON = """{"warehouses": [
 {"id": "A", "capacity": 2}, {"id": "B", "capacity": 3}, {"id": "C", "capacity": 1200}],
"items": [
 {"id": "x", "from": "A", "to": "B", "size": 2, "via": ["A", "C"]},
 {"id": "007", "from": "B", "to": "A"}]}
"""
SHEETS = {
    "items": [["id", "from", "to", "size", "via"], ["x", "A", "B", 2, "A|C"], ["007", "B", "A", 1]],
    "warehouses": [["id", "capacity"], ["A", 2], ["B", 3], ["C", 1200]],
}
LARGE = " " * 2**16
"""Padding that sends a JSON document to the fast reader first."""


def tables(items=ITEMS, warehouses=WAREHOUSES, **options):
    return loads(items, warehouses=warehouses, **options)


def document(**changes):
    return json.dumps(json.loads(JSON) | changes)


def workbook(sheets=SHEETS, edit=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def refusal(read, *arguments, **options):
    with pytest.raises(InputError) as raised:
        read(*arguments, **options)
    return str(raised.value)
