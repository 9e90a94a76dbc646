"""The columns of one batch, read by name. A cell that cannot be read refuses its row."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from xlact.arrays import Array
from xlact.inputs.cells import read_number, refuse_error
from xlact.inputs.columns import Coded
from xlact.inputs.policies.columns import plain_days, read_cells, split_plain
from xlact.inputs.policies.sources import Column
from xlact.inputs.policies.survey import AMOUNTS
from xlact.portfolio.holdings import Verdicts
from xlact.words import Words

_IN_YEARS = re.compile(r"(?<=\d) ?(?:years?|yrs?|tahun|thn?)$", re.IGNORECASE)
_FOR_LIFE = Words({"life": "whole life,for life,lifetime,seumur hidup"})


class Fields:
    def __init__(
        self,
        places: dict[str, int],
        columns: list[Column],
        decimals: dict[str, str | None],
        read_day: Callable[[Any, str], int],
    ) -> None:
        self.places, self.columns, self.size = places, columns, len(columns[0])
        self.decimals, self.read_day = decimals, read_day
        self.verdicts = Verdicts(self.size)
        self.numbers: dict[int, Array] = {}
        self.dates: dict[int, Array] = {}

    def report(self, coded: Coded, rows: Array | None = None) -> Coded:
        if (faults := coded.faults()) is not None:
            places = np.flatnonzero(faults)
            self.verdicts.refuse(
                places if rows is None else rows[places], lambda n: str(coded.values[coded.codes[places[n]]])
            )
        return coded

    def words(self, name: str, read: Callable[[Any, str], Any], default: Any = None) -> Coded:
        def read_one(cell: Any) -> Any:
            refuse_error(cell, name)
            return default if cell is None and default is not None else read(cell, name)

        if name not in self.places:
            return Coded([default], np.zeros(self.size, dtype=np.intp))
        return self.report(read_cells(self.columns[self.places[name]], read_one))

    def number(self, name: str) -> Array:
        def read(cell: Any) -> float:
            if cell is None or (name.endswith("term") and _FOR_LIFE.find(cell)):
                return np.nan
            if isinstance(cell, str) and name not in AMOUNTS:
                cell = _IN_YEARS.sub("", cell)
            return read_number(cell, name, amount=name in AMOUNTS, decimal=self.decimals.get(name))

        if name not in self.places:
            return np.full(self.size, np.nan)
        values, others, cells = split_plain(self.columns[self.places[name]])
        values[others] = self.report(read_cells(cells, read), others).numbers()
        self.numbers[self.places[name]] = values
        return values

    def days(self, name: str) -> Array:
        if name not in self.places:
            return np.full(self.size, np.nan)
        if (days := plain_days(self.columns[self.places[name]])) is None:
            days = self.words(name, self.read_day, np.nan).numbers()
        self.dates[self.places[name]] = days
        return days

    def require(self, ok: Array, reason: Callable[[int], str] | str) -> None:
        self.verdicts.refuse_where(~ok, (lambda _: reason) if isinstance(reason, str) else reason)
