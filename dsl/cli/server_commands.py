"""The commands that keep running: the page and the language server. Each needs an extra."""

import sys
from importlib.util import find_spec

import click

from ..core.i18n import LANGUAGES, mark, tr
from .options import LANG, option
from .output import complain, say
from .translated import command


def _lacks(extra: str, *modules: str) -> bool:
    """Says how to install it, into the very Python that is running."""
    if all(map(find_spec, modules)):
        return False
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    message = tr("this command needs the extra `{extra}`; install it with:", extra=extra)
    complain(tr("Error: {message}", message=message), f'  {python} -m pip install "kupon[{extra}]"')
    return True


@command(
    "serve",
    mark("Open a page where you type the terms and see the payments."),
    "kupon serve bonds",
)
@click.argument("folder", default=".")
@option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help=mark("The port; 0 takes any free one. Default: the same each time for a folder."),
)
@option("--no-browser", is_flag=True, help=mark("Only print the address."))
@LANG
def serve_command(folder: str, port: int | None, no_browser: bool) -> int:
    if _lacks("web", "flask", "waitress"):
        return 1
    from ..web.server import open_in_browser, serve

    def announce(address: str) -> None:
        say(address)
        complain(tr("The page is at this address until you press Ctrl-C."))
        if not no_browser:
            open_in_browser(address)

    serve(folder, port, announce)
    return 0


@command("lsp", mark("Run the language server, for an editor."), "kupon lsp --lang ru")
@option(
    "--lang",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    help=mark("The language of messages. Default: the editor's, or from the locale."),
)
@option("--stdio", is_flag=True, hidden=True, expose_value=False)  # Some editors pass it.
def lsp_command(lang: str | None) -> int:
    if _lacks("lsp", "pygls"):
        return 1
    from ..lsp.server import serve

    return serve(lang)
