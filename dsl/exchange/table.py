"""Makes a schedule of a user's table of payments, and asks for what the table lacks."""

import re
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from ..core.days import to_date
from ..core.exact import round_to, to_kopecks, to_roubles
from ..core.i18n import advice, tr
from ..core.plain_text import shorten
from ..figures.misread import Misread
from ..tables import schedule_columns as c
from ..tables.grids import read_grids
from ..tables.schedule_rows import Line, RowReader
from .schedule import LONGEST_HOLIDAY, Amortization, Coupon, Published
from .table_facts import currency_of, name_and_isin
from .table_offers import offers_in
from .text import Remarks


def published_in_table(
    data: bytes,
    file: str,
    remarks: Remarks,
    nominal: int | None = None,
    currency: str | None = None,
    placement: int | None = None,
) -> Published:
    found = c.find_schedule(read_grids(data, file), file)
    reader = RowReader(found.payments, file, remarks.warn)
    bond = _Table(reader, file, remarks).published(nominal, currency, placement)
    offers = [*offers_in(reader, bond.outstanding, remarks)]
    for table in found.offers:
        offers += offers_in(RowReader(table, file, remarks.warn), bond.outstanding, remarks, True)
    for section in found.others:
        remarks.warn(tr("another table starts here, and is left out"), section.line)
    return bond._replace(offers=sorted(dict.fromkeys(offers), key=lambda offer: offer.day or 0))


class _Table:
    def __init__(self, reader: RowReader, file: str, remarks: Remarks) -> None:
        self._columns = reader.columns
        self._file = file
        self._remarks = remarks
        self._reader = reader
        self._refusal = reader.refusal

    def published(self, nominal: int | None, currency: str | None, start: int | None) -> Published:
        c.require_columns(self._columns, self._file)
        name, isin = name_and_isin(self._columns, self._file)
        currency = currency_of(self._columns, self._file, currency)
        lines = sorted(self._reader.lines(), key=lambda line: line.due)
        if self._columns.places.keys().isdisjoint((c.START, c.SPAN)) and _is_placement(lines):
            start, lines = start or lines[0].due, lines[1:]
        periods = [line for index, line in enumerate(lines) if not self._repays_only(lines, index)]
        if not periods:
            raise self._refusal(self._columns.line, tr("the table has no rows of coupons"))
        self._require_each_once(periods)
        ends = self._ends(periods)
        nominal, repayments = self._principal(lines, ends, nominal)
        coupons = self._coupons(periods, ends, nominal, start)
        self._check_totals(lines)
        return Published(
            file=self._file,
            name=name,
            isin=isin,
            currency=currency,
            nominal=nominal,
            quantity=None,
            coupons=coupons,
            amortizations=repayments,
            offers=[],
            is_whole=True,
            is_table=True,
        )

    def _repays_only(self, lines: list[Line], index: int) -> bool:
        """A row with a repayment and no coupon may also be a period whose rate is not yet set."""
        line = lines[index]
        if line.repays_only or not line.repayment:
            return line.repays_only
        if line.number or line.start or line.rate or line.amount:
            return False
        is_marked = any(other.number or other.start for other in lines[: index + 2 : max(index, 1)])
        shares_day = any(other.due == line.due for other in lines[max(index - 1, 0) : index])
        return (
            is_marked or shares_day or any(o.rate or o.amount for o in lines[index + 1 : index + 2])
        )

    def _require_each_once(self, periods: list[Line]) -> None:
        for before, line in pairwise(periods):
            if line.due == before.due:
                message = tr(
                    "the coupon on line {line} is also due on {day}",
                    line=before.line,
                    day=to_date(line.due),
                )
                raise self._refusal(line.line, message)
            if line.number and before.number and line.number != before.number + 1:
                message = tr(
                    "by their dates, coupon {number} comes next after coupon {before}",
                    number=line.number,
                    before=before.number,
                )
                hint = tr("a row may be missing, or a date or a number mistyped")
                raise self._refusal(line.line, message, hint)
        if (periods[0].number or 1) > 1:
            message = tr(
                "the table starts with coupon {number}, which is period 1 in the file",
                number=periods[0].number,
            )
            self._remarks.warn(message, periods[0].line)

    def _ends(self, periods: list[Line]) -> dict[Line, int]:
        """A day of payment may have been moved off a holiday, and an end may be the day before."""
        day_before = [line.paid == (line.end or 0) + 1 for line in periods]
        if _starts_a_day_later(periods) and 2 * sum(day_before) > len(periods):
            return {line: line.due + 1 for line in periods}
        ends = {line: line.due for line in periods}
        for line, after in pairwise(periods):
            if not line.end and after.start and 0 < line.due - after.start <= LONGEST_HOLIDAY:
                ends[line] = after.start
        return ends

    def _principal(
        self, lines: list[Line], ends: dict[Line, int], given: int | None
    ) -> tuple[int, list[Amortization]]:
        rows, last = [line for line in lines if line.repayment], max(ends.values())
        in_percent = self._repays_in_percent()
        if not given and (in_percent or not rows):
            given = self._listed_nominal(lines, in_percent)
        scale = Fraction(given or 0, 10_000) if in_percent else 1
        # A repayment in a row of its own goes with the coupon that is paid that day.
        moved = {
            day: end
            for line, end in ends.items()
            for day in (line.paid, line.due)
            if day and abs(day - end) <= LONGEST_HOLIDAY
        } | {line.due: end for line, end in ends.items()}
        repayments = [
            Amortization(
                moved.get(row.due, row.due), to_kopecks((row.repayment or 0) * scale), False
            )
            for row in rows
        ]
        repaid = sum(row.amount or 0 for row in repayments)
        is_closed = bool(repayments) and repayments[-1].day >= last
        if not given and not is_closed:
            message = tr("coupons go on after the last repayment")
            hint = advice(
                tr("add the last repayment, or give the nominal with --nominal"),
                tr("add the last repayment, or enter the nominal"),
            )
            raise self._refusal(rows[-1].line, message, hint)
        nominal = given or repaid
        if nominal < repaid + (not is_closed) or (is_closed and nominal > repaid):
            message = tr(
                "the repayments add up to {repaid}, but the nominal is {nominal}",
                repaid=to_roubles(repaid),
                nominal=to_roubles(nominal),
            )
            raise self._refusal(rows[-1].line, message)
        if not is_closed:
            repayments.append(Amortization(last, nominal - repaid, True))
            text = tr(
                "the table has no repayment at its end, so {amount} is taken to be repaid on {day}",
                amount=to_roubles(nominal - repaid),
                day=to_date(last),
            )
            self._remarks.warn(text, lines[-1].line)
        elif repayments[-1].day > last:
            message = tr("this repayment comes after the last coupon")
            raise self._refusal(
                rows[-1].line, message, tr("a row may be missing, or a date or a number mistyped")
            )
        return nominal, repayments

    def _repays_in_percent(self) -> bool:
        columns = self._columns
        cells = [(row, columns.cell(row, c.REPAYMENT)) for row in columns.rows]
        totals = set(map(id, self._reader.totals))
        figures = [
            (row, text) for row, text in cells if re.search("[1-9]", text) and id(row) not in totals
        ]
        with_sign = ["%" in text for _, text in figures]
        if "%" in columns.heading(c.REPAYMENT) or not any(with_sign):
            return "%" in columns.heading(c.REPAYMENT)
        if not all(with_sign):
            message = tr("some repayments are percentages, and some are amounts")
            raise self._refusal(figures[with_sign.index(False)][0].line, message)
        return True

    def _listed_nominal(self, lines: list[Line], in_percent: bool) -> int:
        """From a column of nominals, if that never changes."""
        listed = {line.nominal for line in lines if line.nominal}
        if len(listed) == 1 and lines[0].nominal:
            return to_kopecks(lines[0].nominal)
        if len(listed) > 1 and not in_percent:
            message = tr("the nominal changes, but the table has no column of repayments")
            raise self._refusal(self._columns.line, message, tr("add one, headed `Repayment`"))
        message = tr("the table has no amounts of repayments, so the nominal is not known")
        hint = advice(tr("give it, as in --nominal 1000"), tr("enter the nominal"))
        raise self._refusal(self._columns.line, message, hint)

    def _coupons(
        self, periods: list[Line], ends: dict[Line, int], nominal: int, placement: int | None
    ) -> list[Coupon]:
        unit, coupons = self._unit_of_rates(periods, nominal), list[Coupon]()
        shift = _starts_a_day_later(periods) and ends[periods[0]] == periods[0].due
        blank = [line for line in periods if line.amount == 0 and not line.rate]
        for line in periods:
            amount = None if line.amount is None or line in blank else to_kopecks(line.amount)
            rate = line.rate * unit if line.rate else None
            start = line.start and line.start - shift
            paid = line.paid if line.end and line.paid != ends[line] else None
            coupons.append(Coupon(ends[line], start, amount, rate, line.record, line.line, paid))
        if blank := blank or [line for line in periods if line.rate == 0 and line.amount is None]:
            text = tr("a coupon of zero is taken as one that is not yet set")
            self._remarks.warn(text, blank[0].line)
        placement = placement or self._placement(periods, coupons, nominal, shift)
        if placement >= coupons[0].end:
            message = tr(
                "the first period must start before its end, {day}", day=to_date(coupons[0].end)
            )
            raise self._refusal(periods[0].line, message)
        return [coupons[0]._replace(start=placement), *coupons[1:]]

    def _unit_of_rates(self, periods: list[Line], nominal: int) -> Fraction:
        """A spreadsheet keeps 12% as 0.12, and shows it so if the cell has no format."""
        columns, rates = self._columns, [line.rate for line in periods if line.rate]
        signed = {row.line for row in columns.rows if "%" in columns.cell(row, c.RATE)}
        for line in periods if signed else ():
            if 0 < (line.rate or 0) < 1 and line.line not in signed:
                message = tr("this rate may be a share or a percentage")
                raise self._refusal(line.line, message, tr("write it with the % sign"))
        if signed or not rates or max(rates) >= 1:
            return Fraction(1, 100)
        for before, line in [(None, periods[0]), *pairwise(periods)]:
            start = line.start or (before and before.due)
            if line.rate and line.amount and start and start < line.due:
                as_share = line.rate * nominal * (line.due - start) / 365
                return Fraction(1) if line.amount * 100 > as_share / 10 else Fraction(1, 100)
        if "%" in columns.heading(c.RATE):
            return Fraction(1, 100)
        message = tr("every rate is below 1, so they may be shares or percentages")
        raise self._refusal(columns.line, message, tr("write them with the % sign"))

    def _placement(self, lines: list[Line], rows: list[Coupon], nominal: int, shift: bool) -> int:
        first, (end, _, amount, rate, *_) = lines[0], rows[0]
        if first.start and not shift:
            return first.start
        if first.days and (not first.start or end - first.days in (first.start, first.start - 1)):
            return end - first.days
        usual = 2 * end - rows[1].end if len(rows) > 1 else None
        # Later periods start the day after the last one ended; the first may or may not.
        days = (first.start, first.start - 1) if first.start else ()
        given = [
            d for d in days if rate and round_to(rate * nominal * (end - d) / 365, 1) == amount
        ]
        if len(given) == 1 or usual in days:
            return given[0] if len(given) == 1 else usual or 0
        hint = advice(tr("give it with --placement DATE"), tr("enter the date of placement"))
        if usual:
            hint += "; " + tr("if it is as long as the second, that is {day}", day=to_date(usual))
        raise self._refusal(
            first.line, tr("the table does not show when the first period starts"), hint
        )

    def _check_totals(self, lines: list[Line]) -> None:
        """With several such rows, they are subtotals."""
        if len(self._reader.totals) != 1 or c.KIND in self._columns.places:
            return
        [row] = self._reader.totals
        sums = {
            c.AMOUNT: sum(line.amount or 0 for line in lines),
            c.REPAYMENT: sum(line.repayment or 0 for line in lines),
        }
        for role, added in sums.items():
            with suppress(Misread):
                stated = self._reader.figure(row, role)
                if stated is not None and to_kopecks(stated) != to_kopecks(added):
                    text = tr(
                        "the total of «{heading}» is {stated}, but its rows add up to {added}",
                        heading=shorten(self._columns.heading(role)),
                        stated=to_roubles(to_kopecks(stated)),
                        added=to_roubles(to_kopecks(added)),
                    )
                    self._remarks.warn(text, row.line)


def _is_placement(lines: list[Line]) -> bool:
    """Whether the first row has a date and nothing else."""
    first = lines[0] if len(lines) > 1 else None
    return bool(first and not (first.number or first.rate or first.amount or first.repayment))


def _starts_a_day_later(periods: list[Line]) -> bool:
    later = sum(line.start == before.due + 1 for before, line in pairwise(periods))
    return 2 * later > len(periods) - 1
