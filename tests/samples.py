"""A small instance in each form, and ways to read it."""

import pytest

from corpus.inputs import FILES
from reallocation import InputError, Instance, Item, Warehouse, loads

CLEAN = Instance(
    [Warehouse("A", 2), Warehouse("B", 3), Warehouse("C", 1200)],
    [Item("x", "A", "B", 2, ("A", "C")), Item("007", "B", "A", 1)],
)
JSON, ITEMS, WAREHOUSES = (
    (FILES / name).read_text() for name in ("clean.json", "clean_items.csv", "clean_warehouses.csv")
)


def tables(items=ITEMS, warehouses=WAREHOUSES, **options):
    return loads(items, warehouses=warehouses, **options)


def refusal(read, *arguments, **options):
    with pytest.raises(InputError) as raised:
        read(*arguments, **options)
    return str(raised.value)
