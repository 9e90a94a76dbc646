"""Choosing one table among the columns of a file, or refusing with the choices."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from xlact.errors import SexNeededError, XlactError, show
from xlact.inputs.sheet import Sheet, words_of
from xlact.inputs.tables.series import Series
from xlact.words import Words, fold

SEX_WORDS = Words(
    {"male": "m,males,man,men,laki-laki,laki,pria,l", "female": "f,females,woman,women,perempuan,wanita,w"}
)
_MOST_LISTED = 12


@dataclass(frozen=True)
class Choice:
    """What the user has said about a file. Each field is a flag of the same name."""

    sheet: str | None = None
    column: str | None = None
    sex: str | None = None
    year: str | None = None
    first_age: int | None = None
    per: float | None = None
    decimal: str | None = None

    def flags(self) -> list[str]:
        """Those that were given."""
        return ["--" + name.replace("_", "-") for name, value in vars(self).items() if value is not None]


def listed(options: Iterable[str]) -> str:
    unique = list(dict.fromkeys(options))
    more = f", and {len(unique) - _MOST_LISTED} more" if len(unique) > _MOST_LISTED else ""
    return ", ".join(unique[:_MOST_LISTED]) + more


def choose_sheets(sheets: list[Sheet], name: str | None, flag: str = "--sheet") -> list[Sheet]:
    if name is None:
        return sheets
    found = [s for s in sheets if s.name == name] or [s for s in sheets if fold(s.name) == fold(name)]
    if not found:
        names = listed(show(sheet.name) for sheet in sheets if sheet.name) or "none"
        raise XlactError(f"{flag} is {show(name)}, but {sheets[0].source} has no such sheet. Its sheets: {names}.")
    return found


def _keep(found: list[Series], flag: str, wanted: str, value: Callable[[Series], str | None]) -> list[Series]:
    kept = [series for series in found if value(series) == wanted]
    if not kept:
        known = listed(filter(None, map(value, found)))
        has = f"has only: {known}" if known else f"does not say which {flag[2:]} it is for. Leave the flag out"
        raise XlactError(f"{flag} is {wanted}, but {found[0].sheet.source} {has}.")
    return kept


def _in_column(found: list[Series], wanted: str) -> list[Series]:
    tests: tuple[Callable[[Series], bool], ...] = (
        lambda series: series.written_name == wanted and len(wanted) > 1,
        lambda series: (
            wanted.isupper() and series.sheet.column_name(series.column) == wanted and series.written_name != wanted
        ),
        lambda series: fold(words_of(wanted)) in (fold(series.name), fold(series.header)),
        lambda series: series.sheet.column_name(series.column) == wanted.upper(),
    )
    by_header = [series for series in found if series.written_name == wanted]
    for test in tests:
        if kept := [series for series in found if test(series)]:
            if by_header and kept != by_header:
                raise XlactError(
                    f"--column is {wanted}, which is the letter of {kept[0].where} and the header of "
                    f"{by_header[0].where}. For the header, write it in lower case."
                )
            return kept
    raise XlactError(
        f"--column is {show(wanted)}, but {found[0].sheet.source} has no such column of figures. "
        f"It has: {listed(series.where for series in found)}."
    )


def narrow(found: list[Series], choice: Choice) -> list[Series]:
    if choice.year is not None:
        found = _keep(found, "--year", words_of(choice.year), lambda series: series.year)
    if choice.sex is not None:
        found = _keep(found, "--sex", SEX_WORDS.match(choice.sex, "--sex"), lambda series: series.sex)
    return found if choice.column is None else _in_column(found, choice.column)


def several_tables(found: list[Series]) -> XlactError:
    """Names the flags that tell these apart."""
    sheet = found[0].sheet
    if sheet.is_range:
        choices = listed(f"column {series.column + 1} {show(series.header)}".removesuffix(' ""') for series in found)
        return XlactError(f"{sheet.source} holds more than one table: {choices}. Select the ages and one of them.")
    flags: dict[str, Callable[[Series], str | None]] = {
        "--sheet": lambda series: series.sheet.name,
        "--year": lambda series: series.year,
        "--sex": lambda series: series.sex if series.sex in ("male", "female") else None,
    }
    advice: list[str] = []
    used: list[str] = []
    for flag, value in flags.items():
        told_apart = len({(*(flags[one](series) for one in used), value(series)) for series in found})
        if all(map(value, found)) and told_apart > len({tuple(flags[one](s) for one in used) for s in found}):
            used.append(flag)
            advice.append(f"{flag} ({listed(str(value(series)) for series in found)})")
    if len({tuple(flags[flag](series) for flag in used) for series in found}) < len(found) or not advice:
        if len({series.column for series in found}) == 1:
            rows = listed(str(series.entries[0].row + 1) for series in found)
            return XlactError(f"{sheet.title} holds several tables, from rows {rows}. Put each on a sheet of its own.")
        advice.append(f"--column, by letter or header: {listed(series.where for series in found)}")
    elif "--sheet" not in used and len({series.column for series in found}) == len(found):
        advice[-1] += f", or with --column: {listed(series.where for series in found)}"
    error = SexNeededError if "--sex" in used else XlactError
    return error(f"{sheet.source} holds more than one table. Choose with {' and '.join(advice)}.")
