"""Which column of a policy file is which."""

import difflib
import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from xlact.errors import XlactError, show
from xlact.inputs.headers import amounts_are_scaled
from xlact.inputs.sheet import words_of
from xlact.words import Words, fold

HEADERS = Words(
    {
        "policy_id": "id,policy,policy no,policy number,policy num,policy ref,pol no,contract,contract id,polis,no "
        "polis,"
        "nomor polis,id polis,nopol",
        "plan": "plan type,plan name,product,product type,policy type,produk,jenis,jenis asuransi,jenis produk,jenis "
        "polis",
        "sex": "gender,jenis kelamin,kelamin,jk,l/p,m/f",
        "birth_date": "dob,date of birth,birth,born,birthday,tanggal lahir,tgl lahir",
        "age": "issue age,age at issue,entry age,age at entry,usia,umur,usia masuk,umur masuk,usia terbit,usia awal",
        "issue_date": "date of issue,issued,issue,start date,inception,inception date,commencement date,effective date,"
        "entry date,policy date,tanggal terbit,tgl terbit,tanggal mulai,tgl mulai,tanggal polis,tgl polis,"
        "tanggal penerbitan,tanggal masuk,mulai asuransi",
        "duration": "policy duration,years in force,duration years,durasi,usia polis,lama berjalan",
        "benefit": "sum assured,sum insured,face amount,face value,benefit amount,death benefit,sa,up,uang "
        "pertanggungan,"
        "jumlah pertanggungan,manfaat,santunan",
        "term": "policy term,term years,cover term,coverage term,benefit term,tenor,jangka waktu,masa asuransi,"
        "masa pertanggungan,masa kontrak,masa",
        "pay_term": "prem term,premium paying period,premium payment period,premium term,payment term,paying term,"
        "premium paying term,premium payment term,pay period,"
        "payment period,premium period,pay years,ppt,mpp,masa bayar,masa pembayaran,masa pembayaran premi,masa premi,"
        "masa bayar premi,lama bayar,lama pembayaran",
        "premium_m": "freq,frequency,premium frequency,payment frequency,premium freq,premium mode,payment mode,mode,"
        "premiums a year,frekuensi,frekuensi premi,frekuensi bayar,frekuensi pembayaran,cara bayar",
        "benefit_m": "benefit frequency,claim frequency,frekuensi manfaat",
        "table": "life table,mortality,mortality table,tabel,tabel mortalita,tabel mortalitas",
        "count": "policies,policy count,number of policies,no of policies,lives,jumlah polis,banyak polis,jumlah "
        "peserta",
        "annual_premium": "yearly premium,premium annual,annualised premium,annualized premium,premium per year,"
        "premi tahunan,premi per tahun,premi disetahunkan",
        "instalment": "installment,modal premium,premium instalment,premium installment,cicilan,cicilan premi,angsuran,"
        "angsuran premi,premi cicilan",
        "premium": "premium amount,premi",
        "pattern": "benefit pattern,pola,pola manfaat",
    }
)
_HARMLESS = re.compile(
    r"rp|idr|usd|eur|gbp|rupiah|[$€£]|in|dalam|years?|yrs?|y|tahun|thn?|[mflpw]|male|female|x|n|at|issue|entry|masuk|optional|[dmy]{2,4}|"
    r"per|a|times|kali|annual|yearly|tahunan|alb|anb|last|nearest|birthday|\d\d?"
)
"""What may stand in a header's brackets. Anything else, such as (months) or (single), may change its meaning."""
_HEADER_SEARCH = 50
_SPELLINGS = dict(HEADERS.spellings())


def field_of(header: Any) -> str | None:
    text = words_of(header)
    whole, bare = (
        re.sub(pattern, "", text) for pattern in (r"[.:*#()\[\]]", r"\(.*\)|\[.*\]|[.:*#]|\b(?:rp|idr|usd)\b")
    )
    return HEADERS.find(whole) or HEADERS.find(bare)


def is_header_row(cells: Sequence[Any]) -> bool:
    return _field_count(cells) >= 3


class Header(NamedTuple):
    row: int
    """The last row before the policies."""
    names: list[Any]
    above: str


def _joined(upper: Sequence[Any], lower: Sequence[Any]) -> list[Any]:
    """A header of two rows. A blank above continues the cell to its left, as merged cells do."""
    names, over = [], ""
    for top, bottom in zip_longest(upper, lower):
        over = str(top or over)
        options = [f"{over} {bottom}", f"{bottom} {over}", bottom, top] if bottom else [top]
        names.append(
            next((one for one in options if one and field_of(one)), " ".join(str(one) for one in (top, bottom) if one))
        )
    return names


def _field_count(cells: Sequence[Any]) -> int:
    return len({field_of(cell) for cell in cells if isinstance(cell, str)} - {None})


def find_header(rows: Sequence[Sequence[Any]]) -> Header | None:
    for row, cells in enumerate(rows[:_HEADER_SEARCH]):
        below = rows[row + 1] if row + 1 < len(rows) else ()
        is_text = any(below) and all(isinstance(cell, str) and not re.search(r"[1-9]", cell) for cell in below if cell)
        joined = _joined(cells, below) if is_text and sum(map(bool, cells)) > 1 else []
        has_units = bool(joined) and all(re.fullmatch(r"[(\[].*[)\]]|-", cell) for cell in below if cell)
        above = " ".join(words_of(cell) for line in rows[:row] for cell in line)
        if _field_count(joined) > max(2, _field_count(cells) - has_units, _field_count(below)):
            return Header(row + 1, joined, above)
        if is_header_row(cells):
            return Header(row, list(cells), above)
    return None


def _refuse_near_misses(unused: list[str], places: dict[str, int], source: str) -> None:
    """A misspelt optional column would otherwise fall back to its default without a word."""
    for header in unused:
        for near in difflib.get_close_matches(fold(header), _SPELLINGS, n=1, cutoff=0.88):
            if (field := _SPELLINGS[near]) not in places and field != "policy_id":
                raise XlactError(
                    f"{source} has a column {show(header)}. If it is {field}, name it so; if not, rename it."
                )


def match_headers(names: Sequence[str], source: str) -> dict[str, int]:
    places: dict[str, int] = {}
    for place, name in enumerate(names):
        if (field := field_of(name)) is None:
            continue
        bracketed = " ".join(re.findall(r"[(\[](.*?)[)\]]", words_of(name)))
        is_plain = all(map(_HARMLESS.fullmatch, re.findall(r"\w+|[$€£]", bracketed))) and not amounts_are_scaled(
            bracketed
        )
        if (
            not is_plain
            and field not in ("policy_id", "plan", "sex", "table")
            and not HEADERS.find(re.sub(r"[()]", "", name))
        ):
            raise XlactError(
                f"{source} has the column {show(name)}, which may not mean {field}. Give amounts in full, premiums by "
                "the year, and times in years from issue; then take the brackets out of the header."
            )
        if field in places:
            exact = [one for one in (places[field], place) if fold(names[one]) == fold(field)]
            if len(exact) != 1:
                raise XlactError(
                    f"{source}: {show(names[places[field]])} and {show(name)} may both be {field}. Rename one."
                )
            place = exact[0]
        places[field] = place
    _refuse_near_misses([name for name in names if not field_of(name)], places, source)
    for needed in (("plan",), ("benefit",), ("birth_date", "age"), ("issue_date", "duration")):
        if not places.keys() & set(needed):
            has = ", ".join(map(show, names[:30]))
            raise XlactError(f"{source} has no column {' or '.join(needed)}. Its columns are: {has}.")
    if "age" not in places and "issue_date" not in places:
        raise XlactError(
            f"{source} has birth_date and duration, which do not fix the age at issue. Add age or issue_date."
        )
    return places
