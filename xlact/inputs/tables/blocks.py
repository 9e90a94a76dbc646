"""Finding the runs of rows by age in a sheet, and the headers above them."""

import re
from dataclasses import dataclass
from itertools import pairwise

from xlact.errors import XlactError
from xlact.inputs import headers
from xlact.inputs.numbers import is_numeric
from xlact.inputs.sheet import Sheet, words_of

_HEADER_ROWS = 3


@dataclass(frozen=True)
class Block:
    sheet: Sheet
    age_column: int | None
    rows: list[int]
    names: dict[int, str]
    """By column, the header just above the figures."""
    groups: dict[int, str]
    """By column, what the header rows above that say."""
    title: str
    age_is_named: bool


def _named_age_columns(sheet: Sheet) -> list[int]:
    found = {}
    for column in range(sheet.width):
        cells = [cell for cell in sheet.column(column) if cell is not None]
        for place, cell in enumerate(cells):
            below = cells[place + 1 : place + 5]
            if headers.is_age_header(cell) and any(headers.age_in(one) is not None for one in below):
                first = next(one for one in below if headers.age_in(one) is not None)
                if (headers.age_in(first) or 0) % 1 == 0 or len(below) > 2:
                    found[column] = words_of(cell)
    return [column for column, name in found.items() if "attained" not in name or len(found) == 1]


def _counts_up(sheet: Sheet, column: int) -> bool:
    cells = sheet.column(column)
    ages = [age for cell in cells if (age := headers.age_in(cell)) is not None]
    if len(ages) < 3 or len(ages) < 0.7 * sum(map(is_numeric, cells)) or any(age % 1 for age in ages):
        return False
    above = cells[: next(row for row, cell in enumerate(cells) if headers.age_in(cell) is not None)]
    name = words_of(above[-1]) if above else ""
    if len(name) < 12 and (headers.kind_of(name) or headers.key_of(name)):
        return False
    steps = [later - earlier for earlier, later in pairwise(sorted(set(ages)))]
    in_order = sum(later > earlier for earlier, later in pairwise(ages))
    falls_to_zero = not in_order and ages[0] == 100
    return not falls_to_zero and len(steps) > 1 and max(map(steps.count, (1, 5, 10))) >= 0.6 * len(steps)


def _inferred_age_columns(sheet: Sheet) -> list[int]:
    numeric = [column for column in range(sheet.width) if any(map(is_numeric, sheet.column(column)))]
    if sheet.is_range and len(numeric) == 2:
        ages = [headers.age_in(cell) for cell in sheet.column(numeric[0]) if is_numeric(cell)]
        if ages[0] is not None and ages[0] % 1 == 0:
            return numeric[:1]
    found = [column for column in range(sheet.width) if _counts_up(sheet, column)]
    if not found and len(numeric) == 2 and len(sheet.rows) <= 3:
        ages = [headers.age_in(cell) for cell in sheet.column(numeric[0]) if is_numeric(cell)]
        return numeric[:1] if len(ages) == 2 and ages[0] is not None and ages[1] == ages[0] + 1 else []
    for left, right in pairwise(found):
        if right == left + 1:
            raise XlactError(
                f"{sheet.title}: columns {sheet.column_name(left)} and {sheet.column_name(right)} both count up, so "
                'either may be the age. Write "age" above the one that is.'
            )
    return found


def _is_numbering(sheet: Sheet, row: int) -> bool:
    """The 1, 2, 3 that printed tables put under their headers."""
    cells = [words_of(cell).strip("()[]-") for cell in sheet.rows[row] if cell is not None]
    return len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]


def _group_labels(labels: dict[int, str], names: dict[int, str]) -> dict[int, str]:
    """Spreads labels such as Males and Females over the columns that they head."""
    named = [column for column, name in names.items() if name]
    starts = [column for column in named if names[column] == names[named[0]]]
    heads = [label for label in labels.values() if not headers.is_age_header(label) and not headers.key_of(label)]
    # A centred label stands over the middle of its group, so repeats in the lower row mark the groups better.
    placed = dict(zip(starts, heads, strict=True)) if len(heads) == len(starts) > 1 else labels
    spread, label = {}, ""
    for column in names:
        label = spread[column] = placed.get(column, label)
    return spread


def _headers(sheet: Sheet, zone: list[int], columns: list[int], span: range) -> tuple[dict[int, str], dict[int, str]]:
    def labels(row: int) -> dict[int, str]:
        return {column: words_of(sheet.rows[row][column]) for column in span if sheet.rows[row][column] is not None}

    near = [row for row in zone if labels(row) and not _is_numbering(sheet, row)][-_HEADER_ROWS:]
    names, groups = dict.fromkeys(columns, ""), dict.fromkeys(columns, "")
    for row in reversed(near):
        found = labels(row)
        if all(re.fullmatch(r"[-=_:| +]+", label) for label in found.values()):
            continue
        if not any(names.values()):
            if len(found) > 1 or len(next(iter(found.values()))) < 25:
                names = {column: found.get(column, "") for column in columns}
        elif len(found) > 1 or next(iter(found)) in columns:
            spread = _group_labels(found, {c: name for c, name in names.items() if not headers.key_of(name)})
            groups = {column: f"{spread.get(column, '')} {groups[column]}".strip() for column in columns}
    return names, groups


def _runs(sheet: Sheet, rows: list[int], span: range) -> list[list[int]]:
    """Splits the rows where text stands between them."""
    runs = [rows[:1]] if rows else []
    for before, row in pairwise(rows):
        between = (sheet.rows[other][column] for other in range(before + 1, row) for column in span)
        if any(isinstance(cell, str) and not is_numeric(cell) for cell in between):
            runs.append([])
        runs[-1].append(row)
    return runs


def _blocks_beside(sheet: Sheet, age_column: int | None, span: range, age_is_named: bool) -> list[Block]:
    columns = [column for column in span if column != age_column]

    def has_figures(row: int) -> bool:
        return any(is_numeric(sheet.rows[row][column]) for column in columns)

    if age_column is None:
        rows = [
            row
            for row, cells in enumerate(sheet.rows)
            if is_numeric(next((cell for cell in cells if cell is not None), None))
        ]
    else:
        ages = sheet.column(age_column)
        top = next((row for row, cell in enumerate(ages) if headers.is_age_header(cell)), -1) if age_is_named else -1
        rows = [
            row
            for row in range(top + 1, len(ages))
            if headers.age_in(ages[row]) is not None and not _is_numbering(sheet, row)
        ]
    blocks: list[Block] = []
    for run in _runs(sheet, rows, span):
        if not any(map(has_figures, run)):
            continue
        zone = list(range(blocks[-1].rows[-1] + 1 if blocks else 0, run[0]))
        names, groups = _headers(sheet, zone, columns, span)
        lines = ([words_of(sheet.rows[row][column]) for column in span] for row in zone)
        title = " ".join(" ".join(line).strip() for line in lines if len([*filter(None, line)]) == 1)
        if blocks:
            last = blocks[-1]
            has_header = age_column is not None and any(headers.is_age_header(sheet.rows[r][age_column]) for r in zone)
            if not has_header and sum(map(bool, names.values())) < max(2, sum(map(bool, last.names.values()))):
                names = last.names
            if names == last.names and not any(groups.values()):
                groups = last.groups
        blocks.append(Block(sheet, age_column, run, names, groups, title, age_is_named))
    return blocks


def find_blocks(sheet: Sheet) -> list[Block]:
    """Each age column owns the columns up to the next one. Ages may also run along a row, or be absent."""
    for finder in (_named_age_columns, _inferred_age_columns):
        for view in (sheet, sheet.turned()):
            if ages := finder(view):
                spans = map(range, [0, *ages[1:]], [*ages[1:], view.width])
                found = [
                    block
                    for age, span in zip(ages, spans, strict=True)
                    for block in _blocks_beside(view, age, span, finder is _named_age_columns)
                ]
                if found:
                    return found
    return _blocks_beside(sheet, None, range(sheet.width), False)
