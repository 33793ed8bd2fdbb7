"""The severities and codes of diagnostics. Programs rely on these; docs/diagnostics.md has them."""

from enum import StrEnum

from .i18n import mark

ERROR, WARNING, NOTE = mark("error"), mark("warning"), mark("note")


class Code(StrEnum):
    # Reading the text
    SYNTAX = "syntax"
    UNKNOWN_WORD = "unknown-word"
    UNCLOSED = "unclosed"
    BAD_NUMBER = "bad-number"
    BAD_DATE = "bad-date"
    AMBIGUOUS = "ambiguous"
    WORDS_DISAGREE = "words-disagree"
    # Names and formulas
    UNKNOWN_NAME = "unknown-name"
    RESERVED_NAME = "reserved-name"
    MISPLACED_NAME = "misplaced-name"
    WRONG_KIND = "wrong-kind"
    WRONG_ARGUMENTS = "wrong-arguments"
    WRONG_CURRENCY = "wrong-currency"
    BAD_SERIES = "bad-series"
    CYCLE = "cycle"
    ARITHMETIC = "arithmetic"
    # Statements and rules
    MISSING_STATEMENT = "missing-statement"
    MISSING_RULE = "missing-rule"
    SET_TWICE = "set-twice"
    CONFLICT = "conflict"
    NOTHING_TO_REMOVE = "nothing-to-remove"
    BAD_RANGE = "bad-range"
    NO_SUCH_PERIOD = "no-such-period"
    BAD_DAY_COUNT = "bad-day-count"
    BAD_AMOUNT = "bad-amount"
    BAD_PRICE = "bad-price"
    PARTS_DO_NOT_ADD_UP = "parts-do-not-add-up"
    DATES_OUT_OF_ORDER = "dates-out-of-order"
    OUTSIDE_LIFE = "outside-life"
    MATURITY_MISMATCH = "maturity-mismatch"
    EXPECT_FAILED = "expect-failed"
    NO_SUCH_EDITION = "no-such-edition"
    LIMIT = "limit"
    # Warnings and notes
    UNUSED_DEFINITION = "unused-definition"
    BAD_ISIN = "bad-isin"
    PRICE_WITHOUT_PERCENT = "price-without-percent"
    REPAID_BEFORE_MATURITY = "repaid-before-maturity"
    NEGATIVE_PAYMENT = "negative-payment"
    CHANGES_THE_PAST = "changes-the-past"
    EXPECT_UNCHECKED = "expect-unchecked"
    MORE_PROBLEMS = "more-problems"
    DOUBTFUL_SCHEDULE = "doubtful-schedule"
    # Files and services
    CANNOT_READ = "cannot-read"
    CANNOT_WRITE = "cannot-write"
    CANNOT_FETCH = "cannot-fetch"
    CANNOT_FORMAT = "cannot-format"
    BAD_ENCODING = "bad-encoding"
    BAD_DATA = "bad-data"
    BAD_SCHEDULE = "bad-schedule"
    WORKER_DIED = "worker-died"
