"""Published and independently computed figures."""

import csv
import json
from importlib.resources import files

import pytest
from books import DATA

from xlact import functions

CASES = json.loads((DATA / "cases.json").read_text())


def csv_range(name):
    header, *rows = csv.reader(
        (DATA / name if (DATA / name).exists() else files("xlact.multistate") / "data" / name).read_text().splitlines()
    )
    return [header, *([float(cell) for cell in row] for row in rows)]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['group']}-{case['function']}")
def test_reference_case(case):
    arguments = {
        name: csv_range(value[1:]) if isinstance(value, str) and value.startswith("@") else value
        for name, value in case["args"].items()
    }
    assert getattr(functions, case["function"])(**arguments) == pytest.approx(
        case["expected"], abs=case["within"], rel=0
    )


def test_the_illustrative_life_table_matches_bowers():
    ours = functions.LIFE_TABLE(0.06)[1:]
    for (age, lives, deaths, q, a, a2, annuity), row in zip(
        csv_range("illustrative-life-table.csv")[1:], ours, strict=False
    ):
        assert row[:3] == pytest.approx([age, lives, deaths], abs=0.01)
        assert [1000 * value for value in row[3:6]] == pytest.approx([q, a, a2], abs=0.0002)
        assert row[6] == pytest.approx(annuity, abs=0.00001)
    assert ours[-1][0] == 140
