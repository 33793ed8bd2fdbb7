"""Files that exceed a limit, each with the words that its refusal must contain."""

from support import HEAD, THREE_YEARS


def chain(first, step, count=60):
    lines = [first, *(step.format(n=n, m=n - 1) for n in range(1, count + 1))]
    return THREE_YEARS + "\n".join(lines) + "\n"


BEYOND_LIMITS = {
    "doubling": (chain("A0 = 1", "A{n} = A{m} + A{m}") + "КД1 = A60", "10000 terms"),
    "squaring": (chain("A0 = 10", "A{n} = A{m} * A{m}") + "КД1 = A60", "10000 terms"),
    "doubling functions": (
        chain("F0(x) = x", "F{n}(x) = F{m}(x) + F{m}(x)") + "КД1 = F60(1)",
        "10000 terms",
    ),
    "nested functions": (
        chain("F0(x) = x * x", "F{n}(x) = F{m}(F{m}(x))") + "КД1 = F60(2)",
        "limited to",
    ),
    "a flat sum": (THREE_YEARS + "КД1 = 1" + " + 1" * 100_000, "10000 terms"),
    "a flat sum of 1 MiB": (THREE_YEARS + "КД1 = 1" + "+1" * 520_000, "10000 terms"),
    "a long product": (
        chain("A0 = 1 / 123456789012345", "A{n} = A{m} * A{m}", 10) + "КД1 = A10",
        "4000 digits",
    ),
    "squaring coupons": (
        HEAD
        + "periods 1..60: 1 day\nКД1 = 10\n"
        + "periods 2..60: coupon = coupon(j - 1) / КД1 * coupon(j - 1) * 10",
        "18 digits",
    ),
    "a long number": (THREE_YEARS + "КД1 = " + "9" * 200_000, "30 digits"),
    "long decimals": (THREE_YEARS + "КД1 = 0." + "9" * 200_000, "30 digits"),
    "a billion business days": (
        THREE_YEARS + "period 1: paid at end + 1000000000 business days",
        "1900 to 2200",
    ),
    "a billion months": (HEAD + "period 1: 1000000000 months, fixed 1%", "1900 to 2200"),
    "a late period": (HEAD + "periods 1..400: 365 days, fixed 1%", "1900 to 2200"),
    "an early date": (THREE_YEARS.replace("2021", "1899"), "1900 to 2200"),
    "too many periods": (HEAD + "periods 1..10001: 1 day, fixed 1%", "10000 periods"),
    "a huge period number": (HEAD + "periods 1..99999999999999: 1 day, fixed 1%", "10000 periods"),
    "brackets": (THREE_YEARS + "КД1 = " + "(" * 101 + "1" + ")" * 101, "100 levels"),
    "signs": (THREE_YEARS + "КД1 = " + "- " * 50_000 + "1", "100 levels"),
    "names for names": (chain("A0 = 1", "A{n} = A{m}", 2000) + "КД1 = A2000", "100 levels"),
    "a heavy day": (
        chain("A0 = day_of_month(T)", "A{n} = A{m} + A{m}", 10)
        + 'amendment "A"\nperiod 3: 170 years, daily A10 * 1%',
        "steps",
    ),
    "far business days": (
        HEAD + "period 1: 170 years, daily 1% * (T - (T - 20000 business days))",
        "steps",
    ),
    "many amendments": (
        HEAD + "periods 1..10000: until day (j), fixed 1%\n" + 'amendment "A"\n' * 500,
        "steps",
    ),
    "a large file": (THREE_YEARS + "#" * 2**20, "1 MiB"),
    "an empty file": ("", "empty"),
    "only comments": ("# nothing\n\n", "empty"),
    "a binary file": (bytes(range(256)) * 100, "binary"),
}
