"""Made-up schedules in the exchange's formats, and coupons worked out without kupon."""

import json
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from math import floor
from xml.sax.saxutils import quoteattr

import kupon

ISIN = "RU000A109791"
NAME = '"Ромашка" ООО 01'


def schedule(
    values,
    repayments=None,
    *,
    start=date(2021, 1, 1),
    days=73,
    ends=None,
    rates=None,
    records=None,
    offers=(),
    description=None,
    **common,
):
    """`repayments` are by days from the start."""
    ends = [start, *(ends or (start + timedelta(days * n) for n in range(1, len(values) + 1)))]
    common = {"isin": ISIN, "name": NAME, "initialfacevalue": 1000, "faceunit": "SUR", **common}
    blank = [None] * len(values)
    if repayments is None:
        repayments = {(ends[-1] - start).days: 1000}
    blocks = {
        "amortizations": [
            {**common, "amortdate": str(start + timedelta(offset)), "value": value}
            for offset, value in repayments.items()
        ],
        "coupons": [
            {
                **common,
                "startdate": str(ends[n]),
                "coupondate": str(ends[n + 1]),
                "recorddate": record,
                "value": value,
                "valueprc": rate,
            }
            for n, (value, rate, record) in enumerate(
                zip(values, rates or blank, records or blank, strict=True)
            )
        ],
        "offers": [{"isin": common["isin"], **row} for row in offers],
    }
    if description:
        blocks["description"] = [
            {"name": name, "title": "", "value": value} for name, value in description.items()
        ]
    return blocks


def offer(day, price=100, kind="Оферта", first=None, last=None, value=None):
    dates = {"offerdate": day, "offerdatestart": first, "offerdateend": last}
    return {**dates, "price": price, "value": value, "offertype": kind}


def as_json(blocks):
    return json.dumps(
        {
            name: {
                "columns": list(rows[0]) if rows else [],
                "data": [list(r.values()) for r in rows],
            }
            for name, rows in blocks.items()
        }
    )


def _text(cell):
    return "" if cell is None else str(cell)


def as_csv(blocks):
    lines = []
    for name, rows in blocks.items():
        cells = [map(_text, row.values()) for row in rows]
        lines += [name, "", ";".join(rows[0]), *map(";".join, cells), ""] if rows else []
    return "\r\n".join(lines).encode("cp1251")


def as_xml(blocks):
    def element(row):
        return f"<row {' '.join(f'{k}={quoteattr(_text(v))}' for k, v in row.items())}/>"

    data = (
        f'<data id="{name}"><rows>{"".join(map(element, rows))}</rows></data>'
        for name, rows in blocks.items()
    )
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<document>{"".join(data)}</document>'


def imported(write, blocks, **market):
    return kupon.import_moex(write(as_json(blocks), "reply.json"), market=kupon.Market(**market))


def to_kopeck(roubles):
    return Decimal(floor(roubles * 100 + Fraction(1, 2))).scaleb(-2)


def interest(percent, days, nominal=1000, year=365):
    return Fraction(str(percent)) * nominal * days / (100 * year)


VARIED = schedule(
    [20, 20.000012, 12, 6.17, None],
    {146: 250, 219: 250, 365: 500},
    rates=[10, 10, None, 9.99, None],
    offers=[
        offer("2021-08-10", first="2021-08-02", last="2021-08-06"),
        offer("2021-09-01", None, first="0000-00-00"),
        offer("2021-10-01", kind="Оферта (отменено)"),
    ],
)
