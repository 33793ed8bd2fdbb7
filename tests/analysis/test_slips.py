"""Valid files that almost surely do not say what was meant, and honest ones that look like them."""

import pytest

import kupon
from support import HEAD, PATTERNS, REAL_BONDS, THREE_YEARS, bond, checked, day, run, run_json

YEAR = HEAD + "period 1: 365 days, "
FOUR = HEAD + "periods 1..4: 365 days, fixed 10%\n"
RUSSIAN = "облигация «Т»\nноминал 1000 руб.\nразмещение 01.01.2021\n"
RUSSIAN += "периоды 1-4: 365 дней, ставка 10%"
INTEREST = "Nom * (end - start)"
OLD_FORMULA = (
    HEAD + "C = 10%\nperiods 1..2: 365 days, fixed C, accrued = C * Nom * (T - start) / 365\n"
)
OLD_FORMULA += 'amendment "A" effective day 300\n'
SPLIT = YEAR + 'fixed 10%\namendment "A" effective day 73\nКД1 = split at day 73\n'
SPLIT += 'period 1.2: fixed 20%\namendment "B" effective day {}\n'
TRANCHES = FOUR + 'periods 1..3: repay 25%\namendment "A" effective day 100\n'
DEFERRED = THREE_YEARS + "period 1: paid at end(3)\nperiod 2: accrued = "

# The code; the text; and what is paid on day 365, worked out by hand, after the first fix.
SLIPS = [
    ("share-without-percent", THREE_YEARS + "repay 1/4 at end(1)", "350.00"),
    ("share-without-percent", THREE_YEARS + "S = 0,25\nperiod 1: repay S", "350.00"),
    ("share-without-percent", THREE_YEARS + "periods 1..2: repay (j + 1) / 10", "300.00"),
    ("share-without-percent", THREE_YEARS + "write down 0.4 at day 73", "68.00"),
    ("share-without-percent", FOUR + "periods 1..4: repay 25", "350.00"),
    (
        "share-without-percent",
        YEAR + "fixed 10%, paid in instalments 1/2 at end; rest at end + 1",
        "1050.00",
    ),
    ("price-without-percent", YEAR + "fixed 10%, redeem at 1.01", "1110.00"),
    ("price-without-percent", YEAR + "fixed 10%, redeem at 80", "900.00"),
    ("price-without-percent", THREE_YEARS + "call at 1 on day 9; day 10", "100.00"),
    ("price-for-repayment", RUSSIAN + ", погашение по 25%", "350.00"),
    ("price-for-repayment", FOUR + "periods 1..4: redeem at 250 RUB", "350.00"),
    ("price-for-repayment", FOUR + "period 1: redeem at 30%", "400.00"),
    ("price-for-repayment", YEAR + "fixed 0, redeem at 70%\nrepay 30% at day 5", "700.00"),
    ("hundredfold", YEAR + f"coupon = C * {INTEREST} / 365 / 100%\nC = 12", "1120.00"),
    ("hundredfold", YEAR + f"coupon = 12 * {INTEREST} / 365", "1120.00"),
    ("hundredfold", YEAR + f"coupon = 12% * {INTEREST}", "1120.00"),
    ("hundredfold", YEAR + f"coupon = 12% * {INTEREST} / 365 / 100", "1120.00"),
    ("hundredfold", YEAR + f"fixed 12%, coupon = rate * {INTEREST} / (365 * 100)", "1120.00"),
    ("hundredfold", YEAR + f"coupon = 0.12 * {INTEREST} / 36500", "1120.00"),
    ("hundredfold", YEAR + "fixed 12%, accrued = rate * Nom * (T - start) / 36500", "1120.00"),
    ("hundredfold", YEAR + "daily income Nom * 12 / 365", "1120.00"),
    ("hundredfold", YEAR + "fixed 1200%", "1120.00"),
    ("hundredfold", YEAR + "fixed 0.12%", "1120.00"),
    ("hundredfold", YEAR + "fixed 0.15%\nperiod 2: 9 days, fixed 15%", "150.00"),
    ("hundredfold", YEAR + "coupon = 12000", "1120.00"),
    # The key rate was 4.25% on 2021-01-01.
    ("hundredfold", YEAR + "floating key_rate(start) / 100 + 2%", "1062.50"),
    ("hundredfold", YEAR + "floating key_rate(start) * 100", "1042.50"),
    ("hundredfold", YEAR + "floating key_rate(start) + 200%", "1062.50"),
    ("hundredfold", THREE_YEARS + "period 4: 9 days, daily ruonia(T) * 100", "100.00"),
    ("rounding-step", YEAR + "daily income round(Nom * 12% / 365; 20)", "1120.00"),
    ("rounding-step", YEAR + "coupon = round(123.45; N)\nN = 10", "1123.45"),
    # Prices rose by 0.67% in January 2021, and by 0.82% in December.
    (
        "index-not-one",
        YEAR + "fixed 0\nnominal indexed by growth(cpi; 2021-01; 2021-01)",
        "1006.70",
    ),
    ("index-not-one", YEAR + "fixed 0\nnominal indexed by cpi(T - 1 month)", "999.90"),
    ("index-not-one", YEAR + "fixed 0\nI = 365 + (T - placement)\nnominal indexed by I", "2000.00"),
    ("coupon-overrides-rate", RUSSIAN + "\nКД1 = 100,01", "100.00"),
    ("coupon-overrides-rate", THREE_YEARS + "period 1: coupon = 99", "100.00"),
    ("coupon-overrides-rate", YEAR + "fixed 10%, coupon = 99, record end", "1100.00"),
    ("coupon-overrides-rate", HEAD + "period 1: coupon = 99, 365 days, fixed 10%", "1100.00"),
    ("share-without-percent", THREE_YEARS + "write down 40 at day 73", "68.00"),
    ("hundredfold", YEAR + "fixed 0.15%", "1150.00"),
    ("repayments-fall-short", THREE_YEARS + "repay 50% at end(1)\nrepay 40% at end(3)", "600.00"),
    (
        "repayments-fall-short",
        RUSSIAN + "\nпериод 1: погасить 100 руб.\nпериод 4: погасить 800",
        "200.00",
    ),
    ("repayments-dropped", TRANCHES + "period 2: repay 10%", "350.00"),
    ("repayments-dropped", TRANCHES + "Амортизация 10% в дату окончания 3-го купона", "350.00"),
    (
        "price-far-from-nominal",
        THREE_YEARS + "period 1: repay 25%\nput at 1000 on end(2)",
        "350.00",
    ),
    ("price-far-from-nominal", THREE_YEARS + "period 1: repay 25%\nput at 75% on end(2)", "350.00"),
    ("price-far-from-nominal", THREE_YEARS + "period 2: call at 10%", "100.00"),
    ("price-far-from-nominal", YEAR + "fixed 10%, redeem at 10000 RUB", "1100.00"),
    ("carried-coupon", DEFERRED + "100 + Nom * 10% * (T - start) / 365", "0"),
    ("carried-coupon", DEFERRED + "Nom * 10% * (T - start) / 365 + 100.01", "0"),
    ("stale-accrued", OLD_FORMULA + "period 2: fixed 1%", "100.00"),
    ("stale-accrued", OLD_FORMULA + "period 2: set by issuer", "100.00"),
    ("stale-accrued", OLD_FORMULA + "period 2: day count ACT/360", "100.00"),
    ("stale-accrued", OLD_FORMULA + "КД2 = split at day 400\nperiod 2.2: fixed 1%", "100.00"),
    # 73 days at 10%, 219 at 20% and 73 at 5%.
    (
        "split-replaced",
        SPLIT.format(292) + "КД1 = split at day 292\nperiod 1.2: fixed 5%",
        "1150.00",
    ),
    (
        "split-replaced",
        SPLIT.format(292) + "period 1: split at day 292\nperiod 1.2: fixed 5%",
        "1150.00",
    ),
    # 50 days at 10%, 23 at 5% and 292 at 20%.
    (
        "split-replaced",
        SPLIT.replace("effective day 73", "effective day 1").format(50)
        + "КД1 = split at day 50; day 73\nperiod 1.2: fixed 5%",
        "1176.85",
    ),
]


def label(value):
    return value.splitlines()[-1][-45:]


def with_line(text, number, line):
    lines = text.split("\n")
    return "\n".join([*lines[: number - 1], line, *lines[number:]])


def slips(text):
    return [each for each in bond(text).warnings() if each.code != "changes-the-past"]


@pytest.mark.parametrize(("code", "text", "paid"), SLIPS, ids=label)
def test_a_slip_gets_one_warning_whose_fix_gives_what_was_meant(code, text, paid):
    [warning], result = slips(text), checked(text)
    assert (warning.code, warning.severity) == (code, "warning") and result.ok
    assert warning.message in [each.message for each in result.diagnostics]
    fixed = bond(with_line(text, warning.fixes[0].line, warning.fixes[0].text))
    assert not fixed.warnings()
    assert str(sum(f.amount for f in fixed.flows().flows if f.due == day("2022-01-01"))) == paid
    assert not slips(with_line(text, warning.line, f"{warning.source_line} # Meant: {code}."))


@pytest.mark.parametrize(("code", "text", "paid"), SLIPS, ids=label)
def test_a_slip_does_not_hide_a_missing_statement(code, text, paid):
    for number in (1, 2):
        codes = [each.code for each in checked(with_line(text, number, "")).diagnostics]
        assert "missing-statement" in codes


def test_a_fix_is_in_the_language_of_its_line():
    [price], [coupon] = slips(RUSSIAN + ", погашение по 25%"), slips(RUSSIAN + "\nКД1 = 99,00")
    assert price.fixes[0].text.endswith("ставка 10%, погасить 25%")
    assert coupon.fixes[0].text == "проверить КД1 = 99,00"


def test_a_slip_is_still_told_in_later_editions():
    text = OLD_FORMULA + 'period 2: fixed 1%\namendment "B"\nquantity 5'
    assert [each.code for each in slips(text)] == ["stale-accrued"]
    assert not bond(text, "original").warnings()


def test_a_small_stated_coupon_is_queried_only_beside_one_a_hundred_times_larger():
    assert not slips(YEAR + "coupon = 1.23")
    [warning] = slips(YEAR + "coupon = 1.23\nperiod 2: 365 days, fixed 12.3%")
    assert warning.fixes[0].text.endswith("coupon = 1.23  # hundredfold")


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("coupon-rounds-to-zero", HEAD.replace("1000", "1") + "periods 1..9: 30 days, fixed 5%"),
        (
            "coupon-rounds-to-zero",
            HEAD.replace("1000", "1") + "period 1: 9 days, daily key_rate(T)",
        ),
        ("repayment-inside-period", YEAR + "coupon = 10% * Nom\nrepay 50% at day 300"),
    ],
)
def test_a_slip_with_no_safe_cure_can_only_be_silenced(code, text):
    [warning] = slips(text)
    assert warning.code == code and [fix.text[-len(code) :] for fix in warning.fixes] == [code]


def test_a_fix_that_would_change_payments_that_may_be_meant_is_not_applied(write):
    for text in (TRANCHES + "period 2: repay 10%", THREE_YEARS + "write down 40 at day 73"):
        assert kupon.fix_file(write(text)) == ()


HONEST = [
    TRANCHES + "periods 2..4: repay 20%\nperiod 1: repay 40%",
    TRANCHES + "periods 2..3: repay 37.5%",
    TRANCHES + "remove repayments\nperiod 2: repay 10%",
    THREE_YEARS + "periods 1..3: repay 100% / 3",
    THREE_YEARS + "write down 40% at end(1)\nrepay 60% at end(3)",
    THREE_YEARS + "write down 40 RUB at end(1)",
    THREE_YEARS + "period 1: coupon capitalised\nperiod 2: repay 500\nperiod 3: repay 600",
    THREE_YEARS + "period 1: repay 50%\nput at 500 on end(2)\ncall at 103% on end(2)",
    THREE_YEARS + 'amendment "Buy-back"\nput at 40% on end(2)',
    THREE_YEARS + "period 1: coupon = rate * Nom, repay 50%",
    YEAR + "fixed 0.15%, additional income 5%",
    DEFERRED + "Nom * 10% * (T - start) / 365 + КД1",
    DEFERRED + "КД1 * (T - start) / days",
    THREE_YEARS + "repay 0.25 RUB at end(1)",
    THREE_YEARS + "periods 1..2: repay 50",
    THREE_YEARS.replace("1000", "1") + "repay 0.25 at end(1)",
    THREE_YEARS + "period 3: redeem at 40%",
    THREE_YEARS + "periods 1..2: redeem at 98%",
    THREE_YEARS + "repay 30% at end(1)\nperiod 3: redeem at 700",
    THREE_YEARS + "repay 95% at end(1)\nput at 50 on end(2)",
    THREE_YEARS + 'amendment "Haircut"\nperiods 1..3: redeem at 40%',
    THREE_YEARS + "КД1 = 100",
    THREE_YEARS + 'amendment "A"\nКД1 = 99',
    THREE_YEARS + "period 4: 1 day, coupon = 100",
    THREE_YEARS + "period 4: 30 days, fixed 0.1%\nperiod 5: 30 days, fixed 0.01%",
    THREE_YEARS + "period 4: 210 days, coupon = 0.58",
    YEAR + f"coupon = 12% * {INTEREST} / 365 / 100%",
    YEAR + f"coupon = 12 * {INTEREST} / 365 / 100",
    YEAR + f"coupon = 0.1 * {INTEREST} / 36500",
    YEAR + "coupon = 4% * Nom * cpi(start) / 100",
    YEAR + "coupon = key_rate(start) / 1% * Nom / 100",
    YEAR + "coupon = round(123.45; 10 RUB) + round(1.5; 1)",
    YEAR + "floating max(key_rate(start) - 4.13%; 0)",
    YEAR + "fixed 10%, accrued = 10% * Nom * (T - start) / 100",
    YEAR + "fixed 4%\nnominal indexed by 100% + growth(cpi; 2020-01; T - 3 months)",
    YEAR + "fixed 4%\nnominal indexed by usd_rub(T) / usd_rub(placement)",
    OLD_FORMULA + "period 2: fixed 1%, accrued pro rata",
    OLD_FORMULA + "period 2: fixed 10%",
    OLD_FORMULA + "C = 1%",
    OLD_FORMULA.replace("= C *", "= rate *") + "period 2: set by issuer",
    SPLIT.format(292) + "КД1 = split at day 73; day 292\nperiod 1.3: fixed 5%",
    SPLIT.format(73) + "КД1 = split at day 100",
]


@pytest.mark.parametrize("text", HONEST, ids=label)
def test_an_honest_file_gets_no_warning(text):
    assert slips(text) == []


@pytest.mark.parametrize("path", [*REAL_BONDS, *PATTERNS], ids=lambda path: path.stem)
def test_the_examples_pass_the_strict_check(path):
    assert kupon.check(path, strict=True).ok


SLIP = THREE_YEARS + 'amendment "A" effective day 1\nrepay 1/4 at end(1)'


@pytest.mark.parametrize(
    "command",
    [
        *(["check"], ["compile"], ["flows"], ["flows", "--format=csv"], ["events"], ["diff"]),
        *(["accrued", "--on=2021-06-01"], ["redeem", "--on=2021-06-01"], ["fmt"]),
        *(["explain", "--period=1"], ["yield", "--on=2021-06-01", "--price=99"]),
    ],
    ids=" ".join,
)
def test_every_command_prints_the_warning_once_and_succeeds(command, write):
    result = run(*command, write(SLIP))
    assert result.status == 0 and result.err.count("[share-without-percent]") == 1


def test_the_report_carries_the_warning(write):
    assert "Warning, line 6: this is an amount" in run("diff", write(SLIP), "--format=html").out


@pytest.mark.parametrize(
    ("ending", "status"),
    [
        ("", 1),
        ("  # share-without-percent", 0),
        ("  # сверено: hundredfold, share-without-percent", 0),
        ("  # price-without-percent", 1),
        ("\n# share-without-percent", 1),
        ('\fclause "# share-without-percent"', 1),
    ],
)
def test_only_a_comment_on_the_line_passes_the_strict_check(ending, status, write):
    path = write(SLIP + ending)
    assert (run("check", path).status, run("check", "--strict", path).status) == (0, status)


def test_a_comment_silences_no_error():
    assert not checked(YEAR + "fixed 12  # wrong-kind").ok


@pytest.mark.parametrize(
    ("repaid", "price", "meant"),
    [
        (0, "882", "88.2"),
        (0, "0.882", "88.2"),
        (85, "147", "98"),
        (97, "29.4", "98"),
        (0, "88.2", None),
        (0, "160", None),
        (0, "5", None),
        (90, "98", None),
    ],
)
def test_a_price_that_is_no_percentage(repaid, price, meant, write):
    path = write(THREE_YEARS + f"repay {repaid}% at day 1")
    result = run("yield", path, "--on=2021-06-01", f"--price={price}")
    [found] = run_json("yield", path, "--on=2021-06-01", f"--price={price}")["bonds"]
    assert [each["code"] for each in found["warnings"]] == ["doubtful-price"] * bool(meant)
    assert result.status == 0 and (f"`--price {meant}`" in result.err if meant else not result.err)


def test_a_later_repayment_changes_interest_that_accrued_pro_rata():
    text = YEAR + 'fixed 10%, accrued pro rata\namendment "A" effective day 100\n'
    [warning] = bond(text + "repay 50% at day 292").warnings()
    assert "2021-01-02, 0.27 becomes 0.25" in warning.message  # 100 / 365, and 90 / 365.


def test_a_quarter_of_a_percent_is_an_ofzs_real_rate():
    text = HEAD + "periods 1..20: 182 days, fixed 0.25%"
    assert (len(slips(text)), len(slips(text + ", accrued pro rata"))) == (1, 0)


def test_a_token_rate_may_give_nothing_in_a_short_last_period():
    text = HEAD + "periods 1..3: 30 days\nperiod 4: 12 days\nperiods 1..4: fixed 0.01%"
    assert not slips(text)
    assert [each.code for each in slips(text.replace("30 days", "14 days"))] == [
        "coupon-rounds-to-zero"
    ]


def test_a_lone_round_rate_is_never_raised_unasked(write):
    path = write(text := HEAD + "periods 1..4: 91 days, fixed 0.15%\n")
    assert (kupon.fix_file(path), path.read_text()) == ((), text)
