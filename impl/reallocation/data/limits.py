"""How much a file may hold. Each limit is tested before the work that it bounds."""

from ..errors import InputError

LARGEST_FILE = 2 * 2**30
MOST_ROWS = {"warehouses": 10_000_000, "items": 10_000_000, "moves": 20_000_000}
MOST_JSON_CONTAINERS = 40_000_000
MOST_JSON_VALUES = 150_000_000
DEEPEST_JSON = 64
LAST_HEADER_ROW = 100

MOST_SHEET_ROWS = 2**20
MOST_SHEET_COLUMNS = 2**10
MOST_SHEET_CELLS = 20_000_000
LARGEST_UNPACKED = 2**30
MOST_UNPACKED_PER_BYTE = 100
ALWAYS_UNPACKED = 2**22


def within(amount: int, limit: int, unit: str, place: str) -> None:
    if amount > limit:
        raise InputError(f"{place}: too large: the limit is {limit:,} {unit}")
