"""The readers of transitions, payments and prevalence, for ranges and files alike."""

import re
from typing import Any

from xlact.errors import XlactError, show
from xlact.inputs.cells import refuse_error
from xlact.inputs.headers import age_in, is_age_header, is_total, scale_of
from xlact.inputs.numbers import has_unit, is_numeric
from xlact.inputs.sheet import Sheet, words_of
from xlact.multistate.model import PAYMENT_KINDS, Payment, Payments, Transitions
from xlact.multistate.prevalence import Prevalence
from xlact.words import Words, fold

_ARROW = re.compile(r"\s*(?:[-=]?>|→)\s*")
_BAND = re.compile(
    r"\D*?(\d+)(?:[.,]0+)? ?(?:(?:[-–—]|to|sampai|s/?\.?d\.?) ?(\d+)|(\+|and |or |ke ?atas|atau ))?[^\d.,]*"
)
_PAYMENT_HEADERS = Words(
    {
        "state": "status,keadaan",
        "premium": "premi",
        "annuity": "anuitas",
        "on_entry": "entry,lump sum,saat masuk,santunan",
    }
)
_MOST_STATES = 40


def read_state(cell: Any, name: str) -> str:
    if isinstance(cell, bool) or not isinstance(cell, str | int | float):
        raise XlactError(f"{name} is {show(cell)}. Give the name of a state.")
    return cell.strip() if isinstance(cell, str) else show(cell)


def _is_note(cells: tuple[Any, ...]) -> bool:
    """A blank row, a footnote or a total."""
    filled = [cell for cell in cells if cell is not None]
    return (
        not filled
        or is_total(filled[0])
        or (len(filled) == 1 and isinstance(filled[0], str) and age_in(filled[0]) is None)
    )


def _moves(sheet: Sheet, top: int, ages: int) -> dict[int, tuple[str, str]]:
    moves: dict[int, tuple[str, str]] = {}
    spelling: dict[str, str] = {}
    for column, header in enumerate(sheet.rows[top]):
        states = _ARROW.split(header) if isinstance(header, str) else []
        if len(states) != 2 or not all(states):
            is_index = column < ages and not states[1:]
            if column != ages and not is_index and any(map(is_numeric, sheet.column(column)[top + 1 :])):
                raise sheet.refusal(
                    top, column, f"the header is {show(header)}. Head each move from>to, as in active>care."
                )
            continue
        source, target = (spelling.setdefault(fold(state), state) for state in states)
        if source == target or (source, target) in moves.values():
            problem = "Leave it out: staying takes the rest." if source == target else "It stands twice."
            raise sheet.refusal(top, column, f"the move is {show(header)}. {problem}")
        moves[column] = source, target
    if len(spelling) > _MOST_STATES:
        raise XlactError(f"{sheet.title} has {len(spelling)} states. The limit is {_MOST_STATES}.")
    return moves


def read_transitions(sheet: Sheet) -> Transitions:
    tops = (
        row
        for row, cells in enumerate(sheet.rows)
        if any(map(is_age_header, cells)) and any(_ARROW.search(str(cell)) for cell in cells)
    )
    if (top := next(tops, None)) is None:
        raise XlactError(f"{sheet.title} needs a header: age, then a column for each move, such as active>care.")
    ages = next(column for column, cell in enumerate(sheet.rows[top]) if is_age_header(cell))
    moves, by_age = _moves(sheet, top, ages), {}
    for row in range(top + 1, len(sheet.rows)):
        if _is_note(sheet.rows[row]) or sheet.rows[row] == sheet.rows[top]:
            continue
        age = age_in(sheet.rows[row][ages])
        if age is None or age % 1 or age in by_age:
            raise sheet.refusal(row, ages, f"the age is {show(sheet.rows[row][ages])}. Give each whole age once.")
        for column in (column for column in moves if sheet.rows[row][column] is None):
            raise sheet.refusal(row, column, f"{'>'.join(moves[column])} at age {show(age)} is blank. Enter it, or 0.")
        by_age[int(age)] = tuple(sheet.number(row, column) for column in moves)
    if not by_age or not moves:
        raise XlactError(f"{sheet.title} has a header but no rates.")
    if missing := set(range(min(by_age), max(by_age))) - set(by_age):
        raise XlactError(f"{sheet.title}: age {min(missing)} is missing. The transitions need every age.")
    return Transitions(min(by_age), tuple(moves.values()), tuple(by_age[age] for age in sorted(by_age)))


def _payment_columns(sheet: Sheet) -> tuple[int, dict[str, int]]:
    for row, cells in enumerate(sheet.rows):
        names = [_PAYMENT_HEADERS.find(re.sub(r"\(.*\)|[:*]", "", words_of(cell))) for cell in cells]
        if "state" not in names:
            continue
        for column, name in enumerate(names):
            has_figures = any(map(is_numeric, sheet.column(column)[row + 1 :]))
            if (name is None and has_figures and column > names.index("state")) or (
                name and names.index(name) != column
            ):
                hint = _PAYMENT_HEADERS.hint(cells[column])
                raise sheet.refusal(
                    row,
                    column,
                    f"the header is {show(cells[column])}. {hint}Use state, premium, annuity and on_entry, once each.",
                )
        return row + 1, {name: column for column, name in enumerate(names) if name}
    if sheet.width != 4 or not any(map(is_numeric, sheet.rows[0][1:])):
        raise XlactError(f"{sheet.title} needs the columns state, premium, annuity and on_entry.")
    return 0, {name: column for column, name in enumerate(_PAYMENT_HEADERS.words)}


def read_payments(sheet: Sheet) -> Payments:
    first, columns = _payment_columns(sheet)
    payments: dict[str, Payment] = {}
    for row, cells in enumerate(sheet.rows[first:], first):
        if _is_note(cells) or (first and cells == sheet.rows[first - 1]):
            continue
        refuse_error(cells[columns["state"]], place := sheet.place(row, columns["state"]))
        state = read_state(cells[columns["state"]], place)
        if fold(state) in payments:
            raise sheet.refusal(row, columns["state"], f"the state {state} stands twice.")
        given = {
            kind: columns[kind] for kind in PAYMENT_KINDS if kind in columns and cells[columns[kind]] not in (None, "-")
        }
        amounts = {
            kind: float(cells[column])
            if kind == "premium" and isinstance(cells[column], bool)
            else sheet.amount(row, column)
            for kind, column in given.items()
        }
        payments[fold(state)] = Payment(state, **amounts)
    return tuple(payments.values())


def _bands(sheet: Sheet, rows: list[int], column: int) -> list[tuple[int, int]]:
    """The first and last age of each row."""
    bands: list[tuple[int, int]] = []
    for row in rows:
        found = _BAND.fullmatch(text := words_of(sheet.rows[row][column]))
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, -1)
        if found and bands and (found[3] or text.startswith((">=", "≥"))):
            last += bands[-1][1] - bands[-1][0]
        if not first <= last <= 200 or (bands and first <= bands[-1][1]) or re.match(r"<|>\s*\d|under|below", text):
            problem = "Give whole ages or bands such as 60-64 or 85+, rising and not overlapping."
            raise sheet.refusal(row, column, f"the age is {show(sheet.rows[row][column])}. {problem}")
        bands.append((first, last))
    return bands


def read_prevalence(sheet: Sheet) -> Prevalence:
    rows = [
        row
        for row, cells in enumerate(sheet.rows)
        if not _is_note(cells) and any(age_in(cell) is not None for cell in cells)
    ]
    columns = [
        c
        for c in range(sheet.width)
        if any(is_numeric(sheet.rows[r][c]) or age_in(sheet.rows[r][c]) is not None for r in rows)
    ]
    if len(columns) != 2:
        raise XlactError(
            f"{sheet.title} needs two columns of figures, not {len(columns)}: ages or bands, and the share in care."
        )
    if (
        not _BAND.fullmatch(first := words_of(sheet.rows[rows[0]][columns[0]]))
        or "%" in first
        or any(map(is_age_header, sheet.column(columns[1])))
    ):
        columns.reverse()
    rows = [row for row in range(rows[0], rows[-1] + 1) if row in rows or any(map(is_numeric, sheet.rows[row]))]
    header = next((words_of(cell) for cell in reversed(sheet.column(columns[1])[: rows[0]]) if cell), "")
    bands, shares = _bands(sheet, rows, columns[0]), [sheet.number(row, columns[1]) for row in rows]
    bare = [not has_unit(sheet.rows[row][columns[1]]) for row in rows]
    scale = scale_of(header) or 1
    if scale == 100 and any(bare) and max(shares) < 1:
        raise XlactError(
            f"{sheet.title}: {show(max(shares))} under a % header has two readings. Take the % out of the header."
        )
    shares = [share / scale if is_bare else share for share, is_bare in zip(shares, bare, strict=True)]
    for row, share, (age, _) in zip(rows, shares, bands, strict=True):
        if not 0 <= share < 1:
            raise sheet.refusal(
                row,
                columns[1],
                f"the share at age {age} is {show(share)}. It lies from 0 to below 1: for 5%, enter 0.05.",
            )
    return Prevalence(bands[0][0], tuple((first + last) / 2 for first, last in bands), tuple(shares))
