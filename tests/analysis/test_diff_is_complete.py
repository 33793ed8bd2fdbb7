"""If two editions' flows, events or accrued interest differ in one market, a term has changed."""

import random
from datetime import date

import attrs
import pytest
from hypothesis import settings

import kupon

# Each list holds ways to write one aspect. Many are nearly, or wholly, the same.
ASPECTS = [
    ["period 1: " + x for x in ("1 month", "28 days", "until 2022-02-28", "28 business days")],
    ["period 2: " + x for x in ("1 month", "31 days", "1 business day", "until end(1) + 1 month")],
    ["period 3: " + x for x in ("3 months", "3 days", "until 2022-09-01", "until day 213")],
    [
        "periods 1..3: " + x
        for x in (
            *("fixed 10%", "floating 10%", "daily 10%", "daily income Nom * 10% / 365"),
            *("daily income 0.1", "set by issuer", "floating unknown", "fixed j * 5%"),
            *("floating key_rate(start)", "daily key_rate(start)", "daily key_rate(T - 5 days)"),
            *("daily key_rate(T - 5 business days)", "floating key_rate(start - 1 month)"),
        )
    ],
    ["", "day count ACT/365", "day count ACT/360", "day count ACT/ACT ICMA", "day count 30/360"],
    [""]
    + [
        "period 1: split at day 15" + x
        for x in (
            *("", "; day 20", "\nperiod 1.1: fixed 10%", "\nperiod 1.2: floating key_rate(start)"),
            *("\nperiod 1.2: floating key_rate(start(1))", "\nperiod 1.2: fixing start"),
            *("\nperiod 1.2: fixing start(1)", "\nperiod 1.1: fixed 5%\nperiod 1.2: set by issuer"),
            "\nperiod 1.1: fixed 5%",
            "\nperiod 1.1: fixed 5%\nperiod 1.2: fixed 6%",
        )
    ],
    ["", *("periods 1..2: fixing start - " + x for x in ("2 days", "2", "2 business days"))],
    ["", "КД2 = 5", "КД2 = 0", "period 2: coupon forgiven", "КД2 = rate * Nom * days / 365"],
    ["", "НКД2 = 1", "period 2: accrued pro rata", "НКД2 = rate * Nom * (T - start) / 365"],
    [""]
    + [
        "period 2: " + x
        for x in (
            *("paid at end", "paid at end + 5 days", "paid at end + 5 business days"),
            *("paid in equal instalments at end; end(3)", "paid in equal instalments at end"),
            "paid in instalments 50% at end; rest at end(3)",
            "paid in instalments 0.5 at end; rest at end(3)",
            "paid in instalments 50% at end; 50% at end(3)",
            *("paid at end(3), deferred interest 5%", "paid at end(3)", "coupon capitalised"),
        )
    ],
    ["", *("periods 2..3: record end - " + x for x in ("1 day", "1 business day", "3"))],
    ["", "period 3: redeem at 100%", "period 3: redeem at 1", "period 3: paid at end"],
    [
        "",
        "period 2: repay 25%",
        "period 2: repay 0.25",
        "repay 250 at end(2)",
        "repay 25% at day 9",
    ],
    ["", "write down 10% at end(2)", "write down 0.1 at end(2)", "write down 100 at end(2)"],
    ["", "nominal indexed by 1", "nominal indexed by 1 + (T - placement) / 999 until day 40"],
    [""]
    + [
        "period 2: put at " + x
        for x in (
            *("100%", "1", "Nom, purchase at end", "100%, purchase at end + 1"),
            *("100%, notice in last 1 day", "100%, notice in last 1 business day"),
            "100%, notice in last 1 month",
        )
    ],
    ["", "call at 100% on day 9", "call at 1 on day 9", "period 1: call at 100% on day 9"],
    [
        "",
        *(f'event "E" at T, every 3 {x} from day 1 until day 99' for x in ("days", "months")),
        *('event "E" at day 1', 'period 1: event "E" at day 1'),
    ],
]
HEAD = 'bond "x"\nnominal 1000\nplacement 2022-01-31\n'
MARKET = kupon.Market(assume="last")


def observed(loaded):
    flows = loaded.flows()
    events = sorted(map(str, (attrs.evolve(event, clause=None) for event in loaded.events())))
    accrued = loaded.accrued_range(date(2022, 1, 1), date(2023, 1, 1))
    return flows.periods, flows.flows, events, accrued


def editions(rng):
    """Two files that differ in an aspect or two, and an amendment that restates those."""
    old = [rng.choice(ways) if ways[0] or rng.random() < 0.3 else "" for ways in ASPECTS]
    new, changed = old.copy(), rng.sample(range(len(ASPECTS)), rng.choice((1, 1, 2)))
    for index in changed:
        new[index] = rng.choice(ASPECTS[index])
    amended = [*old, 'amendment "A"', *(new[index] for index in changed)]
    texts = (old, new if rng.random() < 0.7 else amended)
    return [kupon.loads(HEAD + "\n".join(lines), market=MARKET) for lines in texts]


@pytest.mark.parametrize("seed", range(3))
def test_no_difference_lacks_a_term(seed):
    rng, differing = random.Random(seed), 0
    while differing < 2 * settings().max_examples:
        try:
            old, new = editions(rng)
            differs = observed(old) != observed(new)
        except kupon.KuponError:
            continue
        differing += differs
        assert not differs or kupon.diff(old, new).terms, (old.compiled(), new.compiled())
