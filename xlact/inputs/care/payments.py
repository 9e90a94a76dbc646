"""State, premium, annuity and on_entry."""

from xlact.errors import XlactError, show
from xlact.inputs.care.rows import has_figures, is_note, read_state
from xlact.inputs.cells import refuse_error
from xlact.inputs.headers import bare_header
from xlact.inputs.numbers import is_numeric
from xlact.inputs.sheet import Sheet, words_of
from xlact.multistate.model import PAYMENT_KINDS, Payment, Payments
from xlact.words import Words, fold

_PAYMENT_HEADERS = Words(
    {
        "state": "status,keadaan",
        "premium": "premi",
        "annuity": "anuitas",
        "on_entry": "entry,lump sum,saat masuk,santunan",
    }
)


def _payment_columns(sheet: Sheet) -> tuple[int, dict[str, int]]:
    for row, cells in enumerate(sheet.rows):
        names = [_PAYMENT_HEADERS.find(bare_header(cell)) for cell in cells]
        if "state" not in names:
            continue
        for column, name in enumerate(names):
            if (name is None and has_figures(sheet, row, column)) or (name and names.index(name) != column):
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
        is_total_state = words_of(cells[columns["state"]]) == "total" and any(map(any, sheet.rows[row + 1 :]))
        if (is_note(cells) and not is_total_state) or (first and cells == sheet.rows[first - 1]):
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
