"""The commands that answer one question about one bond."""

from datetime import date
from functools import partial
from typing import Any

import click

from ..api.bond import Bond, origins_of
from ..core.codes import Code
from ..core.errors import UsageError, file_error
from ..core.i18n import mark, tr
from ..report import sheets
from ..report.text.bond import caption, redemption_text
from ..report.text.compiled import compiled_text
from ..report.text.explanation import explanation_text
from .options import (
    DATE,
    EDITION,
    HORIZON,
    MARKET,
    QUANTITY,
    Request,
    option,
    output_options,
    request_for,
    together,
)
from .output import complain, encode, present, send
from .paths import FILE
from .translated import command

_BOND = together(click.argument("file", type=FILE), EDITION, MARKET, output_options())


def open_bond(options: dict[str, Any]) -> tuple[Request, Bond]:
    request = request_for([options["file"]], options)
    bond = request.load(options["file"])
    complain(*bond.warnings())
    return request, bond


def expect_status(*bonds: Bond) -> int:
    """A failed `expect` puts every figure in doubt, so each command reports it."""
    failures = dict.fromkeys(failure for bond in bonds for failure in bond.failed_expects())
    complain(*failures)
    return 1 if failures else 0


@command(
    "compile",
    mark("Show each period with the rules that apply to it and their lines."),
    "kupon compile terms/ovk-finans-01.terms --edition original",
)
@together(_BOND, HORIZON)
def compile_command(**options: Any) -> int:
    request, bond = open_bond(options)
    edition = bond.compiled(horizon=options["horizon"])
    present(
        request,
        edition,
        lambda: [caption(bond), *compiled_text(edition)],
        lambda: [sheets.compiled_sheet(edition)],
        partial(origins_of, bond),
    )
    return expect_status(bond)


@command(
    "redeem",
    mark("Give what an early redemption on a day pays."),
    "kupon redeem terms/ovk-finans-01.terms --on 2021-08-25",
)
@option("--on", type=DATE, required=True, help=mark("The day."))
@together(_BOND, QUANTITY)
def redeem_command(on: date, **options: Any) -> int:
    request, bond = open_bond(options)
    paid = bond.redeem(on)
    sheet = sheets.bond_sheet(
        "redeem", tr("Redemption"), bond.file, bond.name, [paid], bond.currency
    )
    present(
        request,
        paid,
        lambda: redemption_text(bond, paid),
        lambda: [sheet],
        partial(origins_of, bond),
    )
    return expect_status(bond)


@command(
    "explain",
    mark("Show how a coupon or an accrued amount was reached."),
    "kupon explain terms/td-stm-ko-01.terms --period 4",
)
@option("--period", type=click.IntRange(1), metavar="N", help=mark("Explain this period's coupon."))
@option("--on", type=DATE, help=mark("Explain the accrued interest on this day."))
@together(_BOND, QUANTITY)
def explain_command(period: int | None, on: date | None, **options: Any) -> int:
    if (period is None) == (on is None):
        raise UsageError(tr("give either --period or --on"))
    request, bond = open_bond(options)
    root = bond.explain(period=period, on=on)
    present(
        request,
        {"file": bond.file, "name": bond.name, "edition": bond.edition, "explanation": root},
        lambda: [caption(bond), explanation_text(root)],
        lambda: [sheets.explanation_sheet(root)],
        partial(origins_of, bond),
    )
    return expect_status(bond)


@command(
    "diff",
    mark("Show what an amendment changes, or how two files differ."),
    "kupon diff terms/garant-invest-002p-10.terms\n"
    "kupon diff terms/garant-invest-002p-10.terms --rate 25% --output diff.html",
)
@click.argument("file", type=FILE)
@click.argument("new_file", type=FILE, required=False)
@option("--old", metavar="EDITION", help=mark("The old edition. Default: the one before the new."))
@option("--new", "--edition", metavar="EDITION", help=mark("The new edition. Default: latest."))
@option("--on", type=DATE, help=mark("The day of the present values. Default: the effective date."))
@option(
    "--rate",
    metavar="N%",
    help=mark("The effective annual rate to discount at. Default: the old edition's yield at par."),
)
@option(
    "--carrying-amount",
    metavar="X",
    help=mark("The holding's carrying amount on that day. Gives what to book under IFRS 9."),
)
@option("--exit-code", is_flag=True, help=mark("Exit with 1 if there is a difference."))
@together(MARKET, QUANTITY, HORIZON, output_options("html"))
def diff_command(file: str, new_file: str | None, exit_code: bool, **options: Any) -> int:
    from ..api.comparing import diff, origins_of_diff
    from ..report.text.diff import diff_sheets, diff_text

    if options["rate"] is not None and "%" not in options["rate"]:
        raise UsageError(tr("{name} is a percentage: add the % sign", name="--rate"))
    request = request_for([file, new_file or file], options, "html")
    old, new = _sides(request, file, new_file, options["old"], options["new"])
    settings = {key: options[key] for key in ("on", "rate", "horizon", "carrying_amount")}
    result = diff(old, new, **settings)
    complain(*result.warnings)
    if request.format == "html":
        from ..api.pages import diff_html

        send(request, encode(diff_html(old, new, **settings)))
    else:
        present(
            request,
            result,
            lambda: diff_text(result),
            lambda: diff_sheets(result),
            partial(origins_of_diff, old, new, result),
        )
    return expect_status(old, new) or int(exit_code and result.differs)


def _sides(
    request: Request, file: str, new_file: str | None, old: str | None, new: str | None
) -> tuple[Bond, Bond]:
    newer = request._replace(edition=new).load(new_file or file)
    if new_file:
        return request._replace(edition=old).load(file), newer
    if old is None and not newer.edition:
        hint = tr("add an `amendment`, choose editions with --old and --new, or give two files")
        raise file_error(
            Code.NO_SUCH_EDITION, file, tr("there is no earlier edition to compare with"), hint
        )
    return newer.in_edition(newer.edition - 1 if old is None else old), newer
