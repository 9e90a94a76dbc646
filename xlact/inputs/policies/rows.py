"""The rows of a policy file become holdings. A bad row gets its reason, and the rest go on."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache, partial
from typing import Any

import numpy as np

from xlact.arrays import Array
from xlact.errors import XlactError, show
from xlact.inputs.cells import read_frequency, read_plan
from xlact.inputs.dates import ORDER_WORDS, day_number, read_date
from xlact.inputs.headers import is_total
from xlact.inputs.numbers import is_numeric
from xlact.inputs.policies.columns import distinct_cells, fingerprints, read_cells
from xlact.inputs.policies.fields import Fields
from xlact.inputs.policies.headers import field_of, is_header_row
from xlact.inputs.policies.lives import BySex, TableChoice, sex_reader
from xlact.inputs.policies.sources import SURPLUS_CELLS, Column
from xlact.inputs.policies.survey import DATES, Survey
from xlact.inputs.varying import read_pattern
from xlact.pattern import LEVEL
from xlact.portfolio import calendar
from xlact.portfolio.holdings import NOT_A_POLICY, REFUSED, Holdings
from xlact.words import Words

_AGE_BASES = Words({"last": "last birthday,alb,terakhir", "nearest": "nearest birthday,anb,terdekat"})


@dataclass(frozen=True)
class Settings:
    """What the user has said about the file."""

    tables: TableChoice
    valuation_date: date | None = None
    nearest_birthday: bool = False
    date_order: str | None = None
    decimal: str | None = None


def make_settings(tables: BySex, day: Any, age_basis: str, date_order: str | None, decimal: str | None) -> Settings:
    order = date_order and ORDER_WORDS.match(date_order, "--date-order")
    is_nearest = _AGE_BASES.match(age_basis, "--age-basis") == "nearest"
    return Settings(
        TableChoice(tables), None if day is None else read_date(day, "--date", order), is_nearest, order, decimal
    )


@dataclass
class Batch:
    columns: list[Column]
    holdings: Holdings
    numbers: dict[int, Array]
    """By column, its cells as they were understood; NaN where they were not."""
    dates: dict[int, Array]


def _between(convert: Callable[[Array, Array], Array], start: Array, stop: Array) -> Array:
    known = ~np.isnan(start + stop)
    result = np.full(len(start), np.nan)
    result[known] = convert(start[known], stop[known])
    return result


class RowReader:
    def __init__(self, survey: Survey, settings: Settings) -> None:
        self.survey, self.settings = survey, settings
        if "issue_date" in survey.places and settings.valuation_date is None:
            raise XlactError("--date is required, as in --date 2026-12-31, since the policies have issue dates.")
        settings.tables.require_enough(survey.places, survey.source.name)
        self.order = settings.date_order or (survey.date_order() if survey.places.keys() & DATES else None)
        self.decimals = {name: settings.decimal or survey.decimal(name) for name in survey.marks}
        self.read_sex = sex_reader(survey.sexes)
        self.read_day = lru_cache(1 << 17, typed=True)(lambda cell, name: day_number(read_date(cell, name, self.order)))

    def _times(self, fields: Fields) -> tuple[Array, Array, Array]:
        """The age at issue, the duration and the year of issue."""
        birth, issue, age, duration = (
            fields.days("birth_date"),
            fields.days("issue_date"),
            fields.number("age"),
            fields.number("duration"),
        )
        fields.require(~(birth > issue), "birth_date is after issue_date.")
        today = np.full(fields.size, day_number(day) if (day := self.settings.valuation_date) else np.nan)
        dated_age = _between(partial(calendar.age_at, nearest=self.settings.nearest_birthday), birth, issue)
        dated_duration = _between(calendar.months_between, issue, today) / 12
        fields.require(
            ~(np.abs(dated_age - age) > 0),
            lambda row: (
                f"age is {show(age[row])}, but the dates give {show(dated_age[row])} at issue. Check --age-basis."
            ),
        )
        fields.require(
            ~(np.abs(dated_duration - duration) >= 1) | (dated_duration < 0),
            lambda row: f"duration is {show(duration[row])}, but the dates give {dated_duration[row]:.2f} years.",
        )
        age, duration = (
            np.where(np.isnan(dated_age), age, dated_age),
            np.where(np.isnan(issue), duration, dated_duration),
        )
        fields.require(~np.isnan(duration), "issue_date or duration is blank. One of them is required.")
        fields.require(~np.isnan(age), "The age at issue is blank. Give age, or birth_date and issue_date.")
        issued = np.where(np.isnan(issue), today - np.rint(duration.clip(-200, 200) * 365.25), issue)
        return age, duration, _between(lambda days, _: calendar.year_of(days), issued, issued)

    @staticmethod
    def _premium(fields: Fields, m: Array) -> Array:
        annual, instalment, bare = map(fields.number, ("annual_premium", "instalment", "premium"))
        fields.require(
            np.isnan(bare) | ~(m > 1),
            "premium may be yearly or one instalment, as premium_m is above 1. Name the column annual_premium or "
            "instalment.",
        )
        fields.require(
            np.isnan(instalment) | (m != np.inf), "Continuous premiums have no instalment. Give annual_premium."
        )
        with np.errstate(invalid="ignore"):
            for other in (instalment * m, bare):
                fields.require(
                    ~(np.abs(annual - other) > 1e-3 * np.abs(annual) + 0.005 * m),
                    "The columns of premiums give different yearly amounts. Keep one of them.",
                )
                annual = np.where(np.isnan(annual), other, annual)
        return annual

    def _set_aside_notes(self, fields: Fields, no_plan: Array, sexless: Array) -> None:
        """Blank rows, totals, repeated headers and footnotes are kept, but are not bad policies."""
        rows = np.flatnonzero(no_plan)
        picked = [distinct_cells(column.take(rows)) for column in fields.columns] if len(rows) else []
        for place, row in enumerate(rows.tolist()):
            cells = [cell for values, codes in picked if (cell := values[codes[place]]) is not None]
            fields_named = {field_of(values[codes[place]]): column for column, (values, codes) in enumerate(picked)}
            is_header = not any(map(is_numeric, cells)) and is_header_row(cells)
            if is_header and any(fields.places.get(name) != column for name, column in fields_named.items() if name):
                raise XlactError(
                    f"{self.survey.source.name} has a second header with other columns. Give each list its own file."
                )
            is_note = len(cells) == 1 and isinstance(cells[0], str) and " " in cells[0] and not is_numeric(cells[0])
            if not cells or is_note or is_header or (is_total(cells[0]) and sexless[row]):
                fields.verdicts.status[row], fields.verdicts.message[row] = NOT_A_POLICY, 0

    def read(self, columns: list[Column]) -> Batch:
        fields = Fields(self.survey.places, columns, self.decimals, self.read_day)
        if self.survey.source.headers[-1] == SURPLUS_CELLS:
            is_blank = read_cells(columns[-1], lambda cell: cell is None).numbers()
            fields.require(
                is_blank, "The row has more cells than the header. Put quotes round a cell that holds the separator."
            )
        plan = fields.words("plan", read_plan).numbers()
        age, duration, issue_year = self._times(fields)
        benefit, count = fields.number("benefit"), np.nan_to_num(fields.number("count"), nan=1.0)
        fields.require(~np.isnan(benefit), "benefit is blank. It is required.")
        fields.require(
            (count >= 0) & (count < 1e12), lambda row: f"count is {show(count[row])}. Give a number of policies."
        )
        fields.require(~(benefit > 1e30), lambda row: f"benefit is {show(benefit[row])}, which is too large to add up.")
        premium_m, benefit_m = (fields.words(name, read_frequency, 1.0) for name in ("premium_m", "benefit_m"))
        for name, m in (("premium_m", premium_m), ("benefit_m", benefit_m)):
            if name in fields.places:
                is_figure = read_cells(columns[fields.places[name]], is_numeric).numbers()
                fields.numbers[fields.places[name]] = np.where(is_figure, m.numbers(), np.nan)
        terms = {
            "plan": plan,
            "age": age,
            "benefit": benefit,
            "term": fields.number("term"),
            "pay_term": fields.number("pay_term"),
        }
        terms["premium"] = self._premium(fields, premium_m.numbers())
        sex = np.nan_to_num(fields.words("sex", self.read_sex, 2).numbers(), nan=2).astype(np.intp)
        tables = fields.report(self.settings.tables.choose(fields.words("table", lambda cell, _: str(cell), ""), sex))
        shared = [
            (one.values, one.codes)
            for one in (tables, premium_m, benefit_m, fields.words("pattern", read_pattern, LEVEL))
        ]
        is_dated = np.any([~np.isnan(days) for days in fields.dates.values()], axis=0)
        self._set_aside_notes(fields, np.isnan(plan) & ~is_dated & (fields.verdicts.status == REFUSED), sex == 2)
        holdings = Holdings(terms, shared, duration, count, sex, issue_year, fields.verdicts)
        return Batch(columns, holdings, fields.numbers, fields.dates)

    def repeats(self, batch: Batch) -> Array:
        """Which rows share their id with another."""
        is_policy = batch.holdings.verdicts.status != NOT_A_POLICY
        if not len(self.survey.repeated_ids):
            return np.zeros_like(is_policy)
        return is_policy & np.isin(
            fingerprints(batch.columns[self.survey.places["policy_id"]]), self.survey.repeated_ids
        )
