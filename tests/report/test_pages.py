"""What the pages say: terms in words, and what they were made from."""

import hashlib
import html
import io
import re

import pytest
from bonds import growing_bonds
from hypothesis import given, settings
from openpyxl import load_workbook

import kupon
from kupon.clauses.registry import FORMS
from kupon.core.i18n import russian_catalogue
from kupon.model.clause import fields_of
from support import (
    CITYMATIC,
    GARANT,
    HEAD,
    OVK,
    PATTERNS,
    REAL_BONDS,
    ROOT,
    STM,
    THREE_YEARS,
    bond,
    run,
)

EVERY_FORM = ROOT / "tests/released/0.1/every-form.terms"
# A flag, a name with an underscore, a call of a built-in function, or a placeholder.
CODE = r"--\w+|`|\w_(?!5y)\w|(?:end|start|round|growth|конец|начало|округлить|прирост)\(|\{\w"


def text_of(page):
    return " ".join(html.unescape(re.sub(r"(?s)<style.*?</style>|<[^>]+>", " ", page)).split())


def said(command, path, language="en", *flags):
    done = run(command, path, "--format=html", "--lang", language, *flags)
    assert done.status == 0, done.err
    return text_of(done.out)


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("path", [*REAL_BONDS, *PATTERNS, EVERY_FORM], ids=lambda path: path.stem)
def test_no_code_stands_on_a_page(path, language):
    with kupon.language(language):
        new = kupon.load(path)
        pages = [kupon.flows_html(new), kupon.diff_html(new.in_edition(0), new)]
    assert re.findall(CODE, text_of(" ".join(pages))) == []


@settings(max_examples=15)
@given(growing_bonds())
def test_any_bond_has_a_page_with_each_payment(text):
    loaded = bond(text)
    assert kupon.flows_html(loaded).count("<details>") == len(loaded.flows().flows)


@pytest.mark.parametrize("form", FORMS)
def test_a_sentence_leaves_out_no_field(form):
    cls = FORMS[form]
    needed = {field.name for field in fields_of(cls) if not (field.gives_days or field.optional)}
    for sentence in (cls.sentence, russian_catalogue()[cls.sentence]):
        named = set(re.findall(r"\{(\w+)", sentence))
        # A dated clause's days are listed as they are in force.
        assert needed - named <= ({"first", "last"} if "days" in named else set())


@pytest.mark.parametrize(
    ("path", "language", "phrase"),
    [
        (
            OVK,
            "ru",
            "купон за 15-й период выплачивается в дату окончания 16-го периода (24.11.2021)",
        ),
        (OVK, "ru", "за 5 рабочих дней до начала периода (то есть 19.05.2021)"),
        (OVK, "en", "the coupon for period 15 is paid at the end of period 16 (2021-11-24)"),
        (OVK, "ru", "C × Ном × (T − D) / 365 / 100% + КД15 где C — ставка за период"),
        (GARANT, "en", "KR + S where KR — key rate 7 days before the calculation date S = 4.5%"),
        (STM, "ru", "за расчётный период 4.2 (30.04.2019 – 25.12.2019) составляет 9,5% годовых"),
        (CITYMATIC, "ru", "в 2524-й день с даты начала размещения (то есть 30.04.2023)"),
        (CITYMATIC, "en", "2 business days before the start of the month of the end of the period"),
        (CITYMATIC, "en", "CPI₁ + (CPI₂ − CPI₁) × (n − 1) / N"),
    ],
)
def test_terms_read_as_a_decision(path, language, phrase):
    assert phrase in said("diff", path, language)


def test_json_keeps_the_languages_text():
    assert '"new": "paid at end(16)"' in run("diff", OVK, "--format=json").out


@pytest.mark.parametrize(
    ("lines", "phrase"),
    [
        ("KR = 1%\nperiod 4: 1 year, floating KR + key_rate(start)", "KR + KR₁ where KR = 1%"),
        ("period 4: 1 year, floating round(key_rate(start); 1%) * 2", "(KR, rounded to 1%) × 2"),
        ("period 3: paid at min(end; 2023-06-01)", "where D — whichever is earlier: the end of"),
        (
            "period 3: paid at if j > 2 then end else start",
            "on the date D₁ (2024-01-01) where D₁ = D₂ if j > 2",
        ),
        ("period 3: paid at end + 5", "5 days after the end of the period (that is, 2024-01-06)"),
        ("period 3: paid in instalments 100% / 3 at end - 1 day; rest at end", "X of the coupon"),
        (
            "КД3 = split at 2023-05-01\nperiod 3.2: fixed 1%, fixing start",
            "2024-01-01): the rate is",
        ),
    ],
)
def test_formulas_and_days_with_no_usual_words(lines, phrase):
    assert phrase in text_of(kupon.flows_html(bond(THREE_YEARS + lines + "\n")))


def test_a_replaced_repayment_is_not_among_the_terms():
    text = THREE_YEARS + 'periods 1..2: repay 10%\namendment "A" effective 2022-06-01\n'
    page = text_of(kupon.flows_html(bond(text + "repay 5% at 2023-02-01\n")))
    assert "repaid on 2022-01-01; it is 10% of the nominal" in page


def test_nor_is_a_rate_that_each_part_overrules():
    assert "periods 5–6; clause 9.3 the rate for each period is set by" in said("flows", STM)


def test_an_instalment_opens_to_its_own_amount():
    rule = "period 1: paid in instalments 30 at end; rest at end(2)\n"
    first = kupon.flows_html(bond(THREE_YEARS + rule)).split("<details>")[1]
    assert re.findall(r"paid on [\d-]+: ([\d.]+)", first) == ["30.00"]


def test_the_page_opens_with_the_answer():
    opening = said("diff", GARANT).partition("Summary")[0]
    assert re.search(r"-49\.48%.*2030-07-30.*0\.58", opening)
    assert "hangs on the assumptions" in said("diff", CITYMATIC).partition("Summary")[0]


def test_the_chart_centres_on_the_change():
    page = run("diff", OVK, "--format=html").out
    assert re.findall(r"<title>([\d-]+: [^<]*)", page) == [
        "2021-05-26: 26.63",
        "2021-11-24: unknown",
        "2021-11-24: 89.56",
    ]


def test_a_failed_expect_is_on_the_page(write):
    page = run("flows", write(THREE_YEARS + "expect КД1 = 99\n"), "--format=html")
    assert page.status == 1 and "give 100.00 where the decision states 99" in text_of(page.out)


def test_a_page_is_of_one_bond():
    assert run("flows", OVK, STM, "--format=html").status == 2


def test_a_perpetual_and_a_bond_with_no_coupons():
    perpetual = bond(HEAD + "perpetual\nperiods from 1: 1 year, fixed 5%\n")
    assert "periods from 1 on" in kupon.flows_html(perpetual)
    assert "1000.00" in kupon.flows_html(bond('bond "x"\nnominal 1000\nmaturity 2030-01-01\n'))


@pytest.mark.parametrize("command", ["diff", "flows"])
@pytest.mark.parametrize("format", ["html", "xlsx"])
def test_a_report_says_what_it_was_made_from(command, format, write):
    saved = GARANT.read_text("utf-8").replace("\n", "\r\n").encode("cp1251")
    flags = ["--quantity=1200", "--assume=key_rate=13%", "--as-of=2026-03-01"]
    done = run(command, write(saved, "garant.terms"), "--format", format, *flags)
    if format == "html":
        text = text_of(done.out).partition("Made from")[2]
    else:
        text = str(list(load_workbook(io.BytesIO(done.data))["Made from"].values))
    facts = ["ФПК Гарант-Инвест", "RU000A109791", "1200", "«Реструктуризация»", "garant.terms"]
    facts += [hashlib.sha256(saved).hexdigest(), "key rate is known through 2026-03-01"]
    facts += ["key rate is 13%", f"kupon {kupon.__version__}"]
    assert [fact for fact in facts if fact not in text] == []


@pytest.mark.parametrize(
    "command",
    [["events"], ["compile"], ["accrued", "--on=2019-09-30"], ["redeem", "--on=2019-09-30"]],
    ids=lambda command: command[0],
)
def test_so_does_every_workbook_of_a_bond(command):
    book = load_workbook(io.BytesIO(run(*command, STM, "--format=xlsx").data))
    assert book.worksheets[-1]["F2"].value == hashlib.sha256(STM.read_bytes()).hexdigest()
