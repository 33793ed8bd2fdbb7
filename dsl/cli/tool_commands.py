"""The commands that keep files and data: new, fmt, examples and data."""

from typing import Any

import click

from ..core.errors import KuponError, Unreachable
from ..core.i18n import LANGUAGES, mark, tr
from ..core.plain_text import printable
from ..report import sheets
from ..report.table import Table
from ..report.text.data import data_change_text, data_text
from .options import (
    LANG,
    MARKET,
    Request,
    option,
    output_options,
    request_for,
    together,
)
from .output import complain, present, print_text, say
from .paths import FILE, find_terms
from .translated import Group, command


@command(
    "new",
    mark("Write a file to start from: fixed, amortising, floater, put or restructuring."),
    "kupon new floater bond.terms",
)
@click.argument("kind", default="fixed")
@click.argument("file", required=False)
@LANG
def new_command(kind: str, file: str | None) -> None:
    from ..api.starters import starter, write_starter

    if not file and "." in kind:
        kind, file = "fixed", kind
    if not file or file == "-":
        print_text(starter(kind))
    else:
        write_starter(kind, file)
        say(tr("wrote {file}; edit it, then run `kupon flows {file}`", file=file))


@command("fmt", mark("Give files the standard layout, in place."), "kupon fmt terms/ --check")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@option("--check", is_flag=True, help=mark("Change nothing; exit with 1 if a file would change."))
@option("--keywords", type=click.Choice(LANGUAGES), help=mark("Translate the keywords."))
@LANG
def fmt_command(paths: tuple[str, ...], check: bool, keywords: str | None) -> int:
    from ..api.sources import format_file, warnings_in

    files, errors, skipped = find_terms(paths)
    complain(*errors, *skipped)
    status = int(bool(errors))
    for file in files:
        try:
            if format_file(file, keywords=keywords, write=not check):
                say(
                    tr("would change {file}", file=file)
                    if check
                    else tr("formatted {file}", file=file)
                )
                status |= check
            complain(*warnings_in(file))
        except KuponError as error:
            complain(error)
            status = 1
    return status


@command(
    "examples",
    mark("Copy the example bonds into a folder, overwriting nothing."),
    "kupon examples bonds",
)
@click.argument("folder", default=".")
@LANG
def examples_command(folder: str) -> None:
    from ..api.examples import copy_examples

    for path, copied in copy_examples(folder).items():
        if copied:
            say(str(path))
        else:
            complain(printable(tr("{file} is already there, and is kept", file=path)))


@click.group(
    "data",
    cls=Group,
    invoke_without_command=True,
    help=mark("Show what market data is known through when; update it; import a file."),
    epilog="kupon data",
)
@together(MARKET, output_options())
def data_command(**options: Any) -> None:
    from ..api.data import data_status

    if click.get_current_context().invoked_subcommand is None:
        request = request_for([], options)
        listing = data_status(request.market)
        present(
            request,
            {"series": listing},
            lambda: data_text(listing),
            lambda: [sheets.plain_sheet(tr("Series"), sheets.DATA_COLUMNS, listing)],
        )


def _present_changes(request: Request, changes: list[Any]) -> None:
    rows = [(r.tenor or c.name, r.date, r.old, r.new) for c in changes for r in c.revisions]
    present(
        request,
        {"series": changes},
        lambda: [data_change_text(change) for change in changes],
        lambda: [Table(tr("Revisions"), ("name", "date", "old", "new"), rows)],
    )


@command(
    "update",
    mark("Fetch the key rate, RUONIA, its index and currency rates from the Bank of Russia."),
    "kupon data update key_rate ruonia",
)
@click.argument("names", nargs=-1, metavar="[NAME]...")
@option("--base-url", metavar="URL", help=mark("The address of the Bank of Russia's site."))
@output_options()
def _data_update(names: tuple[str, ...], base_url: str | None, **options: Any) -> int:
    from ..api.data import updatable, update_data

    request, changes, status = request_for([], options), [], 0
    for name in updatable(names):
        try:
            changes.append(update_data(name, base_url=base_url))
        except KuponError as error:
            complain(error, tr("{name} is left as it was", name=name))
            status = 1
            if isinstance(error, Unreachable):
                break
    if changes:
        _present_changes(request, changes)
    return status


@command(
    "import",
    mark("Store a downloaded file as a series, or as the calendar."),
    "kupon data import cpi ipc_mes_02-2026.xlsx",
)
@click.argument("name")
@click.argument("file", type=FILE)
@option("--force", is_flag=True, help=mark("Store it even if it contradicts what is known."))
@output_options()
def _data_import(name: str, file: str, force: bool, **options: Any) -> None:
    from ..api.data import import_data

    request, change = request_for([file], options), import_data(name, file, force=force)
    complain(*change.warnings)
    _present_changes(request, [change])


@command(
    "reset",
    mark("Drop what was stored for a series, or for the calendar, and keep a copy."),
    "kupon data reset ruonia",
)
@click.argument("name")
@LANG
def _data_reset(name: str) -> None:
    from ..api.data import reset_data

    if copy := reset_data(name):
        say(tr("{name} is reset; a copy of what was stored is in {file}", name=name, file=copy))
    else:
        say(tr("nothing is stored for {name}", name=name))


data_command.add_command(_data_update)
data_command.add_command(_data_import)
data_command.add_command(_data_reset)
