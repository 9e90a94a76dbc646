"""Select tables laid out as columns: q[x], q[x]+1, ..., then the ultimate rate."""

import re

from xlact.errors import XlactError
from xlact.inputs.tables.choice import Choice
from xlact.inputs.tables.rates import ByAge, as_rates, read_values
from xlact.inputs.tables.series import Series
from xlact.mortality.table import Table

_SELECT = re.compile(r"(?:1000)?([ql])\(?\[x(-\d+)?\](?:\+(\d+))?\)?")
_DURATION = re.compile(r"(?:duration|durasi|dur|year|tahun|select|sel|q)?(\d{1,2})")
_ULTIMATE = re.compile(r"(?:1000)?[ql]\(?x(?:\+(\d+))?\)?|(ult.*|ultima.*|.*\d\+)")
_LONG_PERIOD = 5


def _bare(series: Series) -> str:
    return re.sub(r"[ {}*]", "", series.name)


def _select_columns(found: list[Series]) -> tuple[list[Series], str, bool]:
    """The columns by duration, whether they hold q or l, and whether their rows are attained ages."""
    marked = [(series, match) for series in found if (match := _SELECT.fullmatch(_bare(series)))]
    kind = "q" if any(match[1] == "q" for _, match in marked) else "l"
    marked = [(series, match) for series, match in marked if match[1] == kind]
    if marked and [int(match[3] or 0) for _, match in marked] == list(range(len(marked))):
        return [series for series, _ in marked], kind, any(match[2] for _, match in marked)
    numbered = [(series, int(match[1])) for series in found if (match := _DURATION.fullmatch(_bare(series)))]
    durations = [duration for _, duration in numbered]
    if len(durations) > 1 and durations[0] <= 1 and durations == list(range(durations[0], durations[-1] + 1)):
        return [series for series, _ in numbered], "q", False
    return [], "q", False


def _ultimate_offset(series: Series, found: list[Series], select: list[ByAge], ultimate: ByAge) -> int:
    """How much older than its row's age each ultimate rate is."""
    match, period = _ULTIMATE.fullmatch(_bare(series)), len(select)
    if match and not match[2]:
        return int(match[1] or 0)
    for other in found:
        offsets = {age - (entry.age or 0) for age, entry in zip(other.rough_values(False), other.entries, strict=False)}
        if offsets == {period}:
            return period
    # After a long select period, only the next age's rate is a little above the last select rate.
    ratios = sorted(ultimate[age] / q for age, q in select[-1].items() if q and age in ultimate)
    if period >= _LONG_PERIOD and ratios and ratios[len(ratios) // 2] >= 1:
        return period
    raise XlactError(
        f"{series.sheet.title}, {series.where} may hold the ultimate rate at the row's age or {period} years later. "
        f"Head it q(x) or q(x+{period})."
    )


def select_table(found: list[Series], choice: Choice) -> tuple[Table, str] | None:
    """The table and a note on it, if these columns are a select table."""
    columns, kind, by_attained_age = _select_columns(found)
    if not columns or len({(series.sheet.name, series.sex) for series in columns}) > 1:
        return None
    last = columns[-1]
    after = [s for s in found if s.block is last.block and s.column > last.column and _ULTIMATE.fullmatch(_bare(s))]
    after = [series for series in after if not _bare(series).startswith("l" if kind == "q" else "q")]
    if not after:
        raise XlactError(f"{last.sheet.title} has select rates up to {last.where}, but no ultimate column after them.")
    select = [read_values(series, kind, choice) for series in columns]
    ultimate = read_values(after[0], kind, choice)
    offset = _ultimate_offset(after[0], found, select, ultimate)
    ultimate = {age + offset: value for age, value in ultimate.items()}
    rows = {}
    for age in select[0]:
        path = {}
        for year, values in enumerate(select):
            if (row := age + year * by_attained_age) not in values:
                break
            path[age + year] = values[row]
        if kind == "l" and age + len(path) in ultimate:
            path[age + len(path)] = ultimate[age + len(path)]
        if rates := list(as_rates(path, kind).values()):
            rows[age] = rates
    ultimate = as_rates(ultimate, kind)
    if not ultimate:
        raise XlactError(f"{last.sheet.title}, {after[0].where} needs l at two ages or more.")
    note = f"A select period of {len(select)} years from {columns[0].where}, then ultimate rates from {after[0].where}."
    return Table(min(ultimate), list(ultimate.values()), rows), note
