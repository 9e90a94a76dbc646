"""The first sheet: inputs, premiums, the loading by item and the reserve chart, on one page."""

import math
from typing import Any

from xlact.mortality.joint import Joint
from xlact.policy import PLANS
from xlact.reports import wording
from xlact.reports.book import Formula, Page, Words
from xlact.reports.charts import Line, line_chart
from xlact.reports.checks import write_banner
from xlact.reports.policy.case import Case

_SPAN = 3
Input = tuple[str, Words, Any, str, Words, tuple[Any, ...]]
"""Name, label, value, style, hint, and the kind and bounds of its validation."""


def _inputs(page: Page, case: Case) -> list[Input]:
    say, policy, interest = page.book.say, case.policy, case.basis.interest
    frequencies = ("list", 1, 2, 4, 12, say(("continuous", "kontinu")))
    patterns = ("list", "level", "increasing", "decreasing", "growth(0.03)")
    pattern = "level" if policy.pattern.kind == "range" else policy.pattern.text
    inputs: list[Input] = [
        (
            "plan",
            wording.PLAN,
            wording.plan_name(PLANS[int(policy.plan[0])]),
            "plain",
            ("Choose from the list", "Pilih dari daftar"),
            ("list", *(say(wording.plan_name(plan)) for plan in PLANS)),
        ),
        ("age", wording.ISSUE_AGE, policy.age[0], "whole", ("Whole years", "Tahun bulat"), ("whole", 0, 1000)),
        (
            "benefit",
            wording.BENEFIT,
            policy.benefit[0],
            case.money,
            ("For an annuity, the yearly amount", "Untuk anuitas, jumlah per tahun"),
            ("decimal", 1e-9, 1e18),
        ),
        (
            "term",
            wording.TERM,
            policy.term[0],
            "whole",
            (
                "Years; blank for whole life; an annuity's deferral",
                "Tahun; kosong bila seumur hidup; masa tunda anuitas",
            ),
            ("whole", 1, 1000),
        ),
        (
            "pay_term",
            wording.PAY_TERM,
            policy.pay_term[0],
            "whole",
            ("Years; blank for the term, or life", "Tahun; kosong bila sepanjang kontrak"),
            ("whole", 1, 1000),
        ),
        (
            "interest_rate",
            wording.INTEREST,
            interest.forwards[0] if interest.is_flat else None,
            "rate",
            ("Effective yearly, such as 6%", "Efektif tahunan, misalnya 6%"),
            ("decimal", -0.9999, 0.9999),
        ),
        (
            "premium_m",
            wording.PREMIUM_M,
            wording.frequency_name(policy.premium_m),
            "plain",
            ("1 to 365, or continuous", "1 sampai 365 kali setahun, atau kontinu"),
            frequencies,
        ),
        (
            "benefit_m",
            wording.BENEFIT_M,
            wording.frequency_name(policy.benefit_m),
            "plain",
            (
                "1 pays at the end of the year of death, 12 of the month",
                "1 membayar pada akhir tahun kematian, 12 pada akhir bulan",
            ),
            frequencies,
        ),
        ("pattern", wording.PATTERN, pattern, "plain", "level, increasing, decreasing, growth(0.03)", patterns),
        (
            "premium",
            ("Premium charged", "Premi yang dibayar"),
            policy.premium[0],
            case.money,
            ("Yearly; blank for the gross premium", "Per tahun; kosong berarti premi bruto"),
            ("decimal", 0, 1e18),
        ),
        (
            "loss_time",
            ("Time of the loss table", "Waktu tabel kerugian"),
            case.loss_time,
            "whole",
            ("Whole years since issue", "Tahun bulat sejak polis terbit"),
            ("whole", 0, 1000),
        ),
    ]
    if isinstance(table := case.table, Joint):
        statuses = [say(pair) for pair in (("first", "pertama"), ("last", "terakhir"))]
        inputs[2:2] = [
            (
                "age_gap",
                ("Age gap", "Selisih usia"),
                table.age_gap,
                "whole",
                ("The second life's age less the first's", "Usia tertanggung kedua dikurangi yang pertama"),
                ("whole", -150, 150),
            ),
            (
                "joint_status",
                ("Death that counts", "Kematian yang menentukan"),
                statuses[table.status == "last"],
                "plain",
                ("first or last", "pertama atau terakhir"),
                ("list", *statuses),
            ),
        ]
    return inputs


def write_inputs(page: Page, row: int, inputs: list[Input]) -> int:
    for name, label, value, style, hint, (kind, *bounds) in inputs:
        page.put(row, 1, label)
        page.put(row, 2, value, f"{style} input", name)
        page.put(row, 3, hint, "hint")
        page.validate(f"B{row}", kind, hint, *bounds, strict=kind != "list" or name == "plan")
        row += 1
    return row


def _write_basis_lines(page: Page, case: Case, row: int) -> int:
    book = page.book
    edited = book.literal(("Typed into this workbook", "Diketik dalam buku kerja ini"))
    for place, name in enumerate(case.rates):
        page.put(
            row, 1, wording.TABLE if not place else ("Life table, second life", "Tabel mortalita kedua"), "paragraph"
        )
        page.paragraph(
            row,
            Formula(f"IF({name}_edited,{edited},{name}_label)"),
            2,
            "paragraph",
            2,
            len(case.table.lives[place][0].name),
        )
        row += 1
    notes = [
        f'IF(COUNT({name})>0,{book.literal(words)},"")'
        for name, words in (
            (
                "forward_rates",
                (
                    "Interest follows the forward rates on the By year sheet. ",
                    "Bunga mengikuti bunga forward di lembar Per tahun. ",
                ),
            ),
            (
                "multipliers",
                (
                    "The benefit follows the multipliers on the By year sheet.",
                    "Manfaat mengikuti pengali di lembar Per tahun.",
                ),
            ),
        )
    ]
    page.paragraph(row, Formula("&".join(notes)), _SPAN, length=1)
    return row + 1


def _write_premiums(page: Page, case: Case, row: int) -> int:
    income = "({workings.annuity^}-{workings.shares^}-issue_share)"
    gross = f"({{workings.benefits^}}+{{workings.fixed^}}+issue_amount)/{income}"
    has_gross = 'IF(ISNUMBER(gross_premium),%s,"")'
    page.section(row, ("Yearly premiums", "Premi tahunan"), _SPAN)
    lines = (
        ("net_premium", wording.NET_PREMIUM, 'IF(inputs_ok,{workings.benefits^}/{workings.annuity^},"")', ""),
        ("loading", ("Loading for expenses", "Beban biaya (loading)"), has_gross % "gross_premium-net_premium", ""),
        ("gross_premium", wording.GROSS_PREMIUM, f'IF(inputs_ok,IF({income}>0.000000000001,{gross},""),"")', " total"),
        (
            "",
            ("Gross instalment", "Cicilan premi bruto"),
            has_gross % 'IF(premium_step>0,gross_premium*premium_step,"")',
            "",
        ),
    )
    for name, label, formula, role in lines:
        row += 1
        page.put(row, 1, label, "text total" if role else "label")
        page.put(row, 2, Formula(formula), case.money + role, name)
    page.put(row + 1, 1, ("Checks pass", "Pemeriksaan lolos"))
    page.put(row + 1, 2, Formula("checks_ok"), "truth")
    return row + 3


def _write_loading(page: Page, case: Case, row: int) -> int:
    by_item = page.book.grids["by_item"]
    page.section(
        row,
        (
            "Loading by expense item, and its share of the gross premium",
            "Beban biaya per pos, dan bagiannya dalam premi bruto",
        ),
        _SPAN,
    )
    for source in range(by_item.first_row, by_item.last_row + 1):
        row += 1
        name, loading = (f"{by_item.page.prefix}{by_item.letter(key)}{source}" for key in ("name", "loading"))
        page.put(row, 1, Formula(name))
        page.put(row, 2, Formula(f'IF(ISNUMBER(gross_premium),{loading},"")'), case.money)
        page.put(row, 3, Formula(f'IF(OR(B{row}="",N(gross_premium)=0),"",B{row}/gross_premium)'), "percent left")
    return row + 1


def write_summary(page: Page, case: Case) -> None:
    book = page.book
    page.set_widths(30, 24, 50)
    page.put(1, 1, ("Premiums and reserves", "Premi dan cadangan"), "title")
    page.paragraph(2, f"{case.subject} {book.say(wording.EDIT_YELLOW)}".strip(), _SPAN)
    write_banner(page, 3, _SPAN)
    page.section(5, wording.INPUTS, _SPAN)
    row = _write_basis_lines(page, case, write_inputs(page, 6, _inputs(page, case)))
    row = _write_loading(page, case, _write_premiums(page, case, row))
    series = {"total": wording.TOTAL_RESERVE, "net": wording.NET_RESERVE, "expense": wording.EXPENSE_RESERVE}
    lines = [
        Line(book.grids["workings"], "chart_t", f"chart_{key}", words, dashed=key == "net")
        for key, words in series.items()
    ]
    shown = "#,##0" if math.log10(case.policy.benefit[0]) >= 2 else "General"
    row = line_chart(
        page, row, range(1, _SPAN + 1), (wording.RESERVES, wording.TIME, ("Reserve", "Cadangan")), lines, shown
    )
    page.section(row, wording.BASIS, _SPAN)
    given = book.say(("As built: ", "Saat dibuat: ")) + " ".join(wording.mortality_notes(book, case.table))
    notes: list[Words] = [given, wording.PREMIUM_CONVENTION, wording.RESERVE_CONVENTION]
    if case.stores_factors:
        notes.append(
            (
                "Formulas cannot follow this mortality within a year. Unless premiums and benefits are yearly, the "
                "factors on the Stored sheet are xlact's, as values. After a change of age, interest, rates or "
                "frequency the checks turn red: rebuild with xlact report.",
                "Rumus tidak dapat mengikuti mortalita ini dalam setahun. Kecuali premi dan manfaat tahunan, faktor di "
                "lembar Tersimpan adalah nilai dari xlact. Bila usia, bunga, q atau frekuensi diubah, pemeriksaan "
                "menjadi merah: buat ulang dengan xlact report.",
            )
        )
    for note in notes:
        row += 1
        page.paragraph(row, note, _SPAN)
    book.stamp(page, row + 1)
    page.fit_one_page()
