"""One valuation of a policy file: its batches, their totals and the notes."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from xlact.errors import XlactError, show
from xlact.inputs.policies.columns import as_text
from xlact.inputs.policies.rows import Batch, RowReader, Settings
from xlact.inputs.policies.sources import Column, Source
from xlact.inputs.policies.survey import survey
from xlact.portfolio.holdings import NOT_A_POLICY, REFUSED, STATUSES, Assumptions
from xlact.portfolio.reserves import FIGURES, value_holdings
from xlact.portfolio.totals import Totals
from xlact.reports.wording import Pair
from xlact.valuation.streams import clear_cache

ANALYSED_ROWS = 50_000
"""Above this, or a fiftieth of it on a yield curve, the stresses and the run-off wait to be asked for."""
_SHOWN_REFUSALS = 5


def added_columns(batch: Batch, written: Callable[[Any], Any] = lambda texts: texts) -> list[Column]:
    """`written` gets each distinct message once."""
    verdicts = batch.holdings.verdicts
    figures = [
        pa.array(batch.holdings.figures[name] + 0.0, from_pandas=True)
        for name in batch.holdings.figures
        if name != "charged"
    ]
    return [
        pa.array(STATUSES).take(verdicts.status),
        *figures,
        written(pa.array(list(verdicts.messages))).take(verdicts.message),
    ]


def _unique(names: list[str], taken: set[str]) -> list[str]:
    found = []
    for name in names:
        while name in taken:
            name = f"input_{name}"
        taken.add(name)
        found.append(name)
    return found


class PortfolioValuation:
    def __init__(self, source: Source, settings: Settings, assumptions: Assumptions, analysis: bool | None) -> None:
        self.survey = survey(source)
        self.source, self.settings, self.assumptions = self.survey.source, settings, assumptions
        self.reader = RowReader(self.survey, settings)
        is_small = self.survey.rows <= ANALYSED_ROWS / (1 if assumptions.interest.is_flat else 50)
        self.totals = Totals(assumptions, is_small if analysis is None else analysis)
        self.added = ["status", *FIGURES, *assumptions.method_figures, "message"]
        self.headers = [*_unique(self.source.headers, set(self.added)), *self.added]
        self.repeated_rows = 0
        self.refusals: list[str] = []

    def ids(self, columns: list[Column]) -> Column:
        if "policy_id" not in self.survey.places:
            raise XlactError(f"{self.source.name} has no column policy_id.")
        return as_text(columns[self.survey.places["policy_id"]])

    def _keep_refusals(self, batch: Batch) -> None:
        verdicts, before = batch.holdings.verdicts, int(self.totals.statuses.sum())
        for row in np.flatnonzero(verdicts.status == REFUSED)[: _SHOWN_REFUSALS - len(self.refusals)].tolist():
            named = f" ({show(self.ids(batch.columns)[row].as_py())})" if "policy_id" in self.survey.places else ""
            self.refusals.append(f"Refused, policy row {before + row + 1}{named}: {verdicts.message_of(row)}")

    def batches(self) -> Iterator[Batch]:
        for columns in self.source.batches():
            batch = self.reader.read(columns)
            value_holdings(batch.holdings, self.assumptions)
            if (repeats := self.reader.repeats(batch)).any():
                batch.holdings.verdicts.add_remark(repeats, "Its policy_id is repeated.")
                self.repeated_rows += int(repeats.sum())
            self._keep_refusals(batch)
            self.totals.add(batch.holdings)
            # The next batch has other contracts, and can reuse the memory of these.
            clear_cache()
            yield batch

    def frame(self, policies: Any) -> Any:
        """The DataFrame that was valued, with the added columns."""
        added = pa.concat_tables(pa.table(added_columns(batch), self.added) for batch in self.batches()).to_pandas()
        kept = policies.rename(columns=dict(zip(self.source.headers, self.headers, strict=False)))
        return kept.assign(**{name: added[name].array for name in self.added})

    def reading_notes(self) -> list[str]:
        headers, places = self.source.headers, self.survey.places
        notes = [
            f"Column {show(headers[place])} is read as {name}."
            for name, place in places.items()
            if headers[place] != name
        ]
        if unused := self.survey.unused_headers:
            notes.append(f"Kept, but not used in the valuation: {', '.join(map(show, unused))}.")
        notes += [
            f"Column {show(old)} is written as {new}."
            for old, new in zip(headers, self.headers, strict=False)
            if old != new
        ]
        if self.reader.order:
            notes.append(f"Dates are read with the {'day' if self.reader.order == 'dmy' else 'month'} first.")
        return notes

    def _doubts(self) -> list[Pair]:
        """What the file suggests, but the valuation does not do."""
        places, unused, totals = self.survey.places, self.survey.unused_headers, self.totals
        has_premium = bool(places.keys() & {"annual_premium", "instalment", "premium"})
        premiums = ", ".join(show(name) for name in unused if "premi" in name.lower() and not has_premium)
        serves_both = len(self.settings.tables.used) == 1 and {"male", "female"} <= set(totals.breakdowns()["sex"])
        doubts = (
            (
                premiums,
                f"{premiums} is not used. To value with a premium, name its column annual_premium or instalment.",
                f"{premiums} tidak dipakai. Untuk menilai dengan premi, namai kolomnya annual_premium atau instalment.",
            ),
            (
                any("status" in name.lower() for name in unused),
                "The file's own status is not used: a lapsed policy is valued like any other.",
                "Status dalam berkas tidak dipakai: polis yang lapse tetap dinilai.",
            ),
            (
                "instalment" in places and "premium_m" not in places,
                "There is no column premium_m, so each instalment is taken as yearly.",
                "Tidak ada kolom premium_m, sehingga tiap cicilan dianggap tahunan.",
            ),
            (serves_both, "One table serves both sexes.", "Satu tabel dipakai untuk kedua jenis kelamin."),
            (
                self.survey.mixes_dates,
                "Some dates are text and others are not. Check that a spreadsheet has not swapped day and month.",
                "Sebagian tanggal berupa teks. Periksa apakah hari dan bulan pada tanggal lainnya tertukar.",
            ),
        )
        return [(english, indonesian) for applies, english, indonesian in doubts if applies]

    def cautions(self) -> list[Pair]:
        """What a reader of the totals must know."""
        totals = self.totals
        counted = (
            (
                int(totals.statuses[REFUSED]),
                "refused row(s) are not in the totals.",
                "baris ditolak dan tidak termasuk dalam total.",
            ),
            (
                self.repeated_rows,
                "row(s) share a policy_id; each is valued.",
                "baris memiliki policy_id ganda; semuanya dinilai.",
            ),
            (
                int(totals.statuses[NOT_A_POLICY]),
                "blank, total or note row(s) are kept, but not valued.",
                "baris kosong, total atau catatan disimpan, tetapi tidak dinilai.",
            ),
            (
                totals.unstressed,
                "policies cannot be valued under some stress, and keep their reserve in it.",
                "polis tidak dapat dinilai dalam suatu uji, sehingga cadangannya tetap.",
            ),
            (
                totals.unprojected,
                "policies have no finite run-off, and are left out of it.",
                "polis tidak memiliki proyeksi berhingga, sehingga tidak diproyeksikan.",
            ),
        )
        return [
            (f"{count:,} {english}", f"{count:,} {indonesian}") for count, english, indonesian in counted if count
        ] + self._doubts()
