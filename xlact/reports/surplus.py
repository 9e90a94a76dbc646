"""Surplus and ruin by year: the yearly model in live formulas, beside the simulated fund."""

from collections.abc import Sequence

from xlact.errors import show
from xlact.reports import wording
from xlact.reports.book import Book, Formula, Page, Words
from xlact.reports.charts import Line, line_chart
from xlact.reports.checks import Check, is_whole, require_engine_figures, require_sound, write_banner, write_checks
from xlact.reports.grid import Column, Grid, table
from xlact.reports.summary import INTEREST_INPUT, Input, write_basis, write_inputs
from xlact.surplus.fund import PATHS, UNSEEN_BOUND
from xlact.surplus.study import SHARES, Study

CAUTION = (
    "The model of each year on its own ignores the fund that builds up, so it shows late years as certain deficits "
    "although the reserve pays for them. The probability of ruin, beside it, carries the fund over.",
    "Model tiap tahun tersendiri mengabaikan dana yang terkumpul, sehingga tahun-tahun akhir tampak pasti defisit "
    "padahal cadangan menutupnya. Peluang bangkrut di sebelahnya memperhitungkan dana itu.",
)
UNITS = (
    "Amounts are in yearly premiums: each living member pays 1 at the start of a year, and a death pays the benefit "
    "over 1 + loading at its end.",
    "Jumlah dinyatakan dalam premi tahunan: tiap peserta yang hidup membayar 1 pada awal tahun, dan kematian dibayar "
    "sebesar manfaat dibagi 1 + loading pada akhir tahun.",
)
_METHOD = (
    f"In the yearly model deaths are Poisson. In the fund they are binomial, over {PATHS:,} seeded paths; those "
    "figures "
    "are values. Where no path is ruined, the 95% upper bound is shown. A ruined fund goes on, borrowing at interest.",
    f"Dalam model tahunan kematian berdistribusi Poisson. Dalam dana, binomial, dengan {PATHS} lintasan; angkanya "
    "berupa nilai. Bila tidak ada yang bangkrut, ditampilkan batas atas 95%. Dana yang bangkrut berlanjut meminjam.",
)
_SURPLUS = ("Probability of surplus, year on its own", "Peluang surplus, tahun tersendiri")
_RUIN = ("Probability of ruin so far, fund carried over", "Peluang bangkrut kumulatif, dana berlanjut")
_ERROR = ("Standard error", "Galat baku")
_CASE, _LOADING, _CAPITAL = ("Case", "Kasus"), "Loading", ("Capital", "Modal")
_SPAN = 8
_COLUMNS = range(1, _SPAN + 1)


def ruin_shown(probability: float) -> float | str:
    return float(probability) or f"< {UNSEEN_BOUND:.6f}"


def _case_name(book: Book, number: int) -> str:
    return f"{book.say(_CASE)} {number}"


def _yearly_columns(study: Study, n: int) -> list[Column]:
    covered = f"(capital_{n}+{{alive}})*(1+interest_rate)*(1+loading_{n})/benefit_{n}"
    probability = "IF({most}<0,0,IF({deaths}=0,1,MIN(1,POISSON({most},{deaths},TRUE))))"
    by_year = study.by_year
    return [
        Column("year", wording.YEAR, by_year["year"].tolist(), "whole", width=14),
        Column("surplus", _SURPLUS, f'IF(inputs_ok,{probability},"")', "probability", name=f"surplus_{n}", width=17),
        Column("ruin", _RUIN, list(map(ruin_shown, by_year["ruin_probability"])), "factor", width=17),
        Column("error", _ERROR, by_year["standard_error"].tolist(), width=14),
        Column("q", "q", f"{{rates.q{n}}}", "chance", width=14),
        Column(
            "alive",
            ("Expected alive", "Ekspektasi jumlah hidup"),
            "{alive-}-{deaths-}",
            "money",
            first="N(lives)",
            name=f"alive_{n}",
        ),
        Column("deaths", ("Expected deaths", "Ekspektasi kematian"), "{alive}*{q}", "money"),
        Column(
            "most",
            ("Most deaths with a surplus", "Kematian maksimum yang surplus"),
            f'IF(inputs_ok,IF({covered}>0,ROUNDUP({covered}*(1-0.0000000000001),0)-1,-1),"")',
            "count",
        ),
        *(
            Column(
                f"p{place}", (f"Fund, {share:.1%} percentile", f"Dana, persentil {share:.1%}"), values.tolist(), "money"
            )
            for place, (share, values) in enumerate(zip(SHARES, study.percentiles.T, strict=True))
        ),
        Column("drawn", ("Chart: ruin", "Grafik: bangkrut"), "N({ruin})"),
    ]


def _write_case(page: Page, study: Study, n: int) -> Grid:
    """Its rows line up with those of the rates sheet."""
    grid = Grid(page, f"case{n}", 4, study.years, _yearly_columns(study, n)).freeze()
    page.heading(page.name, CAUTION, len(grid.columns))
    return grid


def _write_rates(page: Page, studies: Sequence[Study]) -> None:
    note = (
        "Each case's q by policy year, and the sums behind its equivalence benefit.",
        "q tiap kasus per tahun polis, dan jumlah di balik manfaat ekuivalennya.",
    )
    page.heading(wording.TABLE, note, 6)
    rows = max(len(study.group.q) for study in studies)
    columns = [Column("year", wording.YEAR, range(1, rows + 1), "whole")]
    for n, study in enumerate(studies, 1):
        name, q = _case_name(page.book, n), f"N({{q{n}}})"
        columns.append(Column(f"q{n}", f"{name}: q", study.group.q.tolist(), "chance"))
        if _has_live_benefit(study):
            sums = {
                "A": f"({q}+(1-{q})*N({{A{n}+}}))/(1+interest_rate)",
                "a": f"1+(1-{q})*N({{a{n}+}})/(1+interest_rate)",
            }
            columns += [
                Column(
                    f"{key}{n}",
                    f"{name}: {key.replace('a', 'ä')}",
                    f'IF(AND(interest_ok,ISNUMBER({{q{n}}})),{formula},"")',
                )
                for key, formula in sums.items()
            ]
    Grid(page, "rates", 4, rows, columns).freeze()


def _has_live_benefit(study: Study) -> bool:
    return study.group.given_benefit is None and study.group.q[-1] == 1


def _write_cases(page: Page, row: int, studies: Sequence[Study]) -> int:
    first_year = ("Surplus in year 1", "Surplus tahun 1")
    headers = (
        _CASE,
        wording.AGE,
        _LOADING,
        _CAPITAL,
        ("Benefit", "Manfaat"),
        first_year,
        ("Ruin within the years", "Bangkrut dalam jangka itu"),
        _ERROR,
    )
    for column, header in enumerate(headers, 1):
        page.put(row, column, header, "header right" if column > 1 else "header left")
    page.sheet.row_dimensions[row].height = 30
    for n, study in enumerate(studies, 1):
        group, line = study.group, row + n
        page.put(line, 1, f"{_case_name(page.book, n)} ({study.years} {page.book.say(('years', 'tahun'))})")
        page.put(line, 2, group.age, "whole")
        page.put(line, 3, group.loading, "rate input", f"loading_{n}")
        page.put(line, 4, group.capital, "money input", f"capital_{n}")
        if _has_live_benefit(study):
            page.put(
                line, 5, Formula(f'IF(interest_ok,{{rates.a{n}^}}/{{rates.A{n}^}},"")'), "per_thousand", f"benefit_{n}"
            )
        else:
            page.put(line, 5, group.benefit, "per_thousand input", f"benefit_{n}")
        page.put(line, 6, Formula(f"{{case{n}.surplus^}}"), "probability")
        page.put(line, 7, ruin_shown(study.by_year["ruin_probability"][-1]), "factor")
        page.put(line, 8, study.by_year["standard_error"][-1], "factor")
    page.validate(
        f"C{row + 1}:C{row + len(studies)}",
        "decimal",
        ("Enter a rate such as 10%.", "Masukkan tingkat, misalnya 10%."),
        -0.9999,
        1e6,
    )
    return row + len(studies) + 2


def _write_targets(page: Page, row: int, studies: Sequence[Study]) -> int:
    target = f"{show((studies[0].target or 0) * 100)}%"
    page.section(
        row,
        (
            f"The least that reaches {target}, with the other as given",
            f"Nilai terkecil untuk mencapai {target}, dengan yang lain tetap",
        ),
        _SPAN,
    )
    columns = [Column("case", _CASE, [_case_name(page.book, n + 1) for n in range(len(studies))], "label")]
    for key, (english, indonesian) in (
        ("first_year", ("in year 1", "tahun 1")),
        ("over_years", ("over the years", "sepanjang jangka")),
    ):
        loadings = [
            ("None can", "Tidak ada") if (one := study.least[key].loading) is None else one for study in studies
        ]
        columns += [
            Column(f"{key}_loading", (f"Loading, {english}", f"Loading, {indonesian}"), loadings, "rate"),
            Column(
                f"{key}_capital",
                (f"Capital, {english}", f"Modal, {indonesian}"),
                [study.least[key].capital for study in studies],
                "money",
            ),
        ]
    return table(page, row + 1, columns).last_row + 2


def _checks(studies: Sequence[Study], rate: float) -> tuple[list[Check], list[Check]]:
    built = {"interest_rate": rate, "lives": studies[0].group.lives}
    ranges = [is_whole("lives"), "N(lives)>=1"]
    for n, study in enumerate(studies, 1):
        built |= {
            f"loading_{n}": study.group.loading,
            f"capital_{n}": study.group.capital,
            f"benefit_{n}": study.group.benefit,
        }
        ranges.append(f"AND(ISNUMBER(loading_{n}),N(loading_{n})>-1,ISNUMBER(capital_{n}),N(benefit_{n})>0)")
    drift = "+".join(f"ABS({name}-({value:.15G}))/{max(abs(value), 1):.6G}" for name, value in built.items())
    stale: Words = (
        "The simulated figures and the targets fit the inputs. If not, only the yearly model holds: run xlact surplus "
        "again.",
        "Hasil simulasi dan target sesuai dengan masukan. Bila tidak, hanya model tahunan berlaku: jalankan lagi xlact "
        "surplus.",
    )
    inputs = [
        Check("interest_ok", wording.INTEREST_IN_RANGE, "AND(ISNUMBER(interest_rate),ABS(N(interest_rate))<1)"),
        Check(
            "cases_ok",
            (
                "The lives, loadings, capital and benefits are in range.",
                "Jumlah peserta, loading, modal dan manfaat sah.",
            ),
            f"AND({','.join(ranges)})",
        ),
    ]
    counted = (
        "In each case, the expected deaths and survivors add up to the lives.",
        "Dalam tiap kasus, ekspektasi kematian dan yang hidup berjumlah sama dengan peserta.",
    )
    lost = "+".join(
        f"ABS(SUM({{case{n}.deaths:}})+INDEX({{case{n}.alive:}},{study.years})*(1-INDEX({{case{n}.q:}},"
        f"{study.years}))-lives)"
        for n, study in enumerate(studies, 1)
    )
    return inputs, [Check("simulation_ok", stale, drift, "1"), Check("lives_ok", counted, lost, "lives")]


def _write_fund_charts(page: Page, grids: Sequence[Grid]) -> None:
    page.set_widths(*[14] * _SPAN)
    page.heading(("The fund's percentiles", "Persentil dana"), UNITS, _SPAN)
    row = 4
    for place, grid in enumerate(grids):
        if place and place % 3 == 0:
            page.break_before(row)
        lines = [Line(grid, "year", f"p{share}") for share in range(len(SHARES))]
        row = line_chart(page, row, _COLUMNS, (grid.page.name, wording.YEAR, ("Fund", "Dana")), lines)


def build_surplus_book(studies: Sequence[Study], lang: str) -> bytes:
    book, group = Book("surplus", lang), studies[0].group
    rate, page = group.interest.single_rate("a surplus workbook"), book.page(wording.SUMMARY)
    page.set_widths(24, *[17] * (_SPAN - 1))
    page.heading(("Surplus and ruin", "Surplus dan kebangkrutan"), UNITS, _SPAN)
    write_banner(page, 3, _SPAN)
    funds = book.page(("Fund", "Dana"))
    grids = [
        _write_case(book.page(_case_name(book, n), landscape=True), study, n) for n, study in enumerate(studies, 1)
    ]
    _write_fund_charts(funds, grids)
    _write_rates(book.page(wording.TABLE, landscape=True), studies)
    lives = Input(
        "lives",
        ("Lives", "Jumlah peserta"),
        group.lives,
        "count",
        ("All of one age", "Semua seusia"),
        ("whole", 1, 10**10),
    )
    row = _write_cases(page, write_inputs(page, 5, [INTEREST_INPUT._replace(value=rate), lives]) + 1, studies)
    page.paragraph(row - 1, CAUTION, _SPAN)
    row = _write_targets(page, row + 1, studies) if studies[0].target else row
    for key, title in (("surplus", _SURPLUS), ("drawn", _RUIN)):
        lines = [Line(grid, "year", key, grid.page.name) for grid in grids]
        row = line_chart(page, row, _COLUMNS, (title, wording.YEAR, wording.PROBABILITY), lines, "0%", chances=True)
    write_basis(page, row, [*wording.mortality_notes(book, group.table), _METHOD], _SPAN)
    write_checks(book.page(wording.CHECKS), *_checks(studies, rate))
    package = book.finish()
    require_sound(book)
    require_engine_figures(
        book, {f"surplus_{n}": study.by_year["surplus_probability"] for n, study in enumerate(studies, 1)}, 1e-6
    )
    return package
