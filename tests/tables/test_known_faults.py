"""Files that an earlier release misread or refused, each through the command line."""

import shlex
from pathlib import Path

import pytest

from reallocation.cli.main import exit_code

RESULTS = [
    ("plan memory_column.csv --warehouses wh9.csv", 2, "--column size=memory", "--count-items"),
    ("plan memory_column.csv --warehouses wh9.csv --column size=memory", 1, "deadlock"),
    ("plan memory_column.csv --warehouses wh9.csv --count-items", 0, "2 moves"),
    ("plan swap.csv --warehouses totals.csv --via *", 2, "line 4", "row of totals"),
    ("plan swap.csv --warehouses totals_not_last.csv --via *", 2, "'Total'", "'Average'"),
    ("plan totals_table.xlsx --via *", 2, "row 4", "row of totals"),
    ("plan formula_placeholder.xlsx", 2, "row 3", "no saved value"),
    ("plan unit_formats.xlsx", 0, "x: A -> B"),
    ("check three.json step_words.csv", 2, "Step 1 follows Step 2"),
    ("check three.json step_decimal.csv", 2, "1.1 follows 1.2"),
    ("check three.json numbered.txt", 2, "line 1", "layout"),
    ("check three.json psql_plan.txt", 0, "OK"),
    ("check three.json powershell_plan.csv", 0, "OK"),
    ("plan long_ids.xlsx --warehouses wh9.csv", 2, "row 2", "row 3", "row 4", "15 digits"),
    ("plan swap.csv --warehouses rounded.csv", 2, "'1.09951e+12'", "'1.23457E+011'"),
    ("plan id_formats.xlsx", 0, "VM-007: A", "1.10: B"),
    ("plan escapes.xlsx", 0, " x: A", "vm_x0041_1: A", "box005F_2: A"),
    ("plan mixed_items.csv --warehouses mixed_wh.csv --encoding cp1252", 0, "Café: A", "UTF-8"),
    ("plan enc_cp1252.csv --warehouses wh1.csv", 2, "--encoding"),
    ("plan enc_cp1252.csv --warehouses wh1.csv --encoding cp1252", 0, "Šiška: A"),
    ("plan enc_gbk.csv --warehouses wh1.csv", 2, "--encoding"),
    ("plan enc_gbk.csv --warehouses wh1.csv --encoding gbk", 0, "A区: A"),
    ("plan enc_cp1251.csv --warehouses wh1.csv", 2, "--encoding"),
    ("plan empty_sheets.xlsx --warehouses wh1.csv", 1, "deadlock"),
    ("plan empty_sheets.xlsx --warehouses wh9.csv", 0, "2 moves"),
    ("plan far_format.xlsx", 0, "2 moves"),
    ("plan float_formula.xlsx", 0, "1 move"),
    ("plan pandas_float_via.csv --warehouses pandas_wh.csv", 0, "3 moves"),
    ("plan pandas_records.json --warehouses wh1.csv", 0, "x: A -> B"),
    ("plan book.ods", 2, "save it as .xlsx"),
]


@pytest.mark.parametrize("result", RESULTS, ids=lambda result: result[0])
def test_the_right_result(result, capsys, monkeypatch):
    line, code, *phrases = result
    monkeypatch.chdir(Path(__file__).parent / "files")
    assert exit_code(shlex.split(line)) == code
    said = capsys.readouterr()
    assert [p for p in phrases if p not in (said.err if code == 2 else said.out)] == []
