"""Seeded properties over bonds that combine clauses, against figures worked out independently."""

from collections import Counter

import pytest
from combined import NOMINAL, amendments, kopecks, models, on, telling_days
from hypothesis import assume, given
from hypothesis import strategies as st

import kupon
from support import bond


def due(flows, kind, before):
    return sum(kopecks(flow.amount) for flow in flows if flow.kind == kind and flow.due < before)


@given(models())
def test_what_was_paid_and_a_redemption_count_each_days_interest_once(model):
    loaded = bond(model.text())
    flows = loaded.flows().flows
    for day in telling_days(model):
        expected = 0
        for period in model.periods:
            if period.start < day < period.end:
                # What was paid ahead of its days is not taken back.
                expected += max(model.gross(period, day), model.paid(period, day))
            elif period.end == day or (period.end < day and period.dues):
                expected += model.coupon(period)
        paid = loaded.redeem(on(day))
        assert due(flows, "coupon", on(day)) + kopecks(paid.total - paid.principal) == expected
        assert kopecks(paid.principal) == model.nominal(day, day)


@given(models())
def test_accrued_interest_is_what_is_earned_and_unpaid(model):
    listed = bond(model.text()).accrued_range(on(0), on(model.maturity))
    for day in telling_days(model)[:-1]:
        period = next(period for period in model.periods if day < period.end)
        expected = max(model.gross(period, day) - model.paid(period, day), 0)
        assert kopecks(listed[day].amount) == expected


@given(models(), st.data())
def test_a_call_pays_what_a_redemption_does(model, data):
    day = data.draw(st.sampled_from(telling_days(model)))
    loaded = bond(f"{model.text()}call at 100% on {on(day)}")
    cash = [(flow.due, flow.amount) for flow in loaded.flows().flows if flow.due < on(day)]
    cash.append((on(day), loaded.redeem(on(day)).total))
    growth = 1 + loaded.yield_at(100, on=on(0), to="call").effective_yield / 100
    assume(growth > 0.01)  # A write-down on the first days leaves a yield of -100%.
    value = sum(float(amount) / growth ** ((when - on(0)).days / 365) for when, amount in cash)
    assert value == pytest.approx(NOMINAL / 100)


def by_day(loaded):
    totals = Counter()
    for flow in loaded.flows().flows:
        totals[flow.due, flow.kind] += flow.amount
    return totals


@given(models(), st.data())
def test_an_amendment_changes_the_past_exactly_when_it_is_warned_of(model, data):
    latest = bond(model.text() + data.draw(amendments(model)))
    warned = {each.line for each in latest.warnings() if each.code == "changes-the-past"}
    changed = 0
    for number in range(1, latest.edition + 1):
        old, new = latest.in_edition(number - 1), latest.in_edition(number)
        pasts = [
            (
                [day.amount for day in side.accrued_range(on(0), new.effective)[:-1]],
                {key: sum for key, sum in by_day(side).items() if key[0] < new.effective and sum},
            )
            for side in (old, new)
        ]
        codes = [warning.code for warning in kupon.diff(old, new).warnings]
        assert ("changes-the-past" in codes) == (pasts[0] != pasts[1])
        changed += pasts[0] != pasts[1]
    assert len(warned) == changed


@given(models(), st.data())
def test_undiscounted_the_change_in_value_is_the_change_in_all_that_is_paid(model, data):
    new = bond(model.text() + data.draw(amendments(model)))
    old = new.in_edition(new.edition - 1)
    value = kupon.diff(old, new, rate=0).present_value
    change = by_day(new).total() - by_day(old).total()
    is_repaid = all(when <= new.effective for when, _ in by_day(old))
    assert value.new - value.old == change if value else is_repaid


@given(models(), st.data())
def test_assume_last_is_the_latest_rate_written_out(model, data):
    count = data.draw(st.integers(1, len(model.periods) - 1))
    set_by, later = model.periods[count - 1], model.periods[count:]
    rate = set_by.later_rate if set_by.cut else set_by.rate
    written, open_ = [], []
    for period in later:
        # The first part of each waits for the issuer, and the second has a rate of its own.
        written.append(period._replace(rate=rate))
        open_.append(period._replace(rate=9999))
        rate = period.later_rate if period.cut else rate
    texts = [model._replace(periods=model.periods[:count] + own).text() for own in (written, open_)]
    projected = bond(texts[1].replace("fixed 99.99%", "set by issuer"), assume="last")
    assert by_day(projected) == by_day(bond(texts[0]))


@given(models(), st.data())
def test_an_inferred_period_keeps_its_amounts_and_none_is_known(model, data):
    number = data.draw(st.integers(1, len(model.periods)))
    period, loaded = model.periods[number - 1], bond(f"{model.text()}period {number}: inferred")
    flows = loaded.flows()
    assert kopecks(flows.periods[number - 1].coupon) == model.coupon(period)
    own = [flow for flow in flows.flows if (flow.kind, flow.period) == ("coupon", number)]
    assert [flow.status for flow in own] == ["projected"] * len(period.dues)
    listed = loaded.accrued_range(on(0), on(model.maturity))
    for day in (day for day in telling_days(model) if period.start < day < period.end):
        expected = max(model.gross(period, day) - model.paid(period, day), 0)
        assert kopecks(listed[day].amount) == expected
        # Once the whole coupon is paid nothing accrues, whatever the rule.
        if day < max(period.dues, default=period.end):
            answers = listed[day], loaded.accrued(on(day)), loaded.redeem(on(day))
            assert {answer.status for answer in answers} == {"projected"}
