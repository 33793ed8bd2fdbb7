"""Fills the page's templates. All that the page shows as HTML is made here, and so is escaped."""

import json
from collections.abc import Iterable
from os.path import basename

from ..core.diagnostics import Diagnostic
from ..core.errors import KuponError, UsageError
from ..core.i18n import tr
from ..report.html import environment_of
from ..report.text.yields import sentence
from .form import Form

# A longer list waits for a click, so that typing stays quick.
MOST_ROWS = 400


def fragment(template: str, **values: object) -> str:
    shared = {"as_json": json.dumps, "sentence": sentence}
    return environment_of("kupon.web").get_template(template).render(shared | values)


def most_rows(form: Form) -> int | None:
    return None if form["all"] else MOST_ROWS


def said(diagnostics: Iterable[Diagnostic], own_file: str | None = None) -> list[str]:
    """Each as a sentence, with its place and its hint."""
    found = []
    for each in diagnostics:
        text = f"{each.message}; {each.hint}" if each.hint else each.message
        if each.file == own_file:
            found.append(tr("Line {line}: {text}.", line=each.line, text=text))
        elif each.line > 1:
            file = basename(each.file)
            found.append(tr("{file}, line {line}: {text}.", file=file, line=each.line, text=text))
        else:
            found.append(f"{basename(each.file) or each.file}: {text}.")
    return found


def refusal(error: KuponError | UsageError, own_file: str | None = None) -> dict[str, object]:
    if isinstance(error, KuponError):
        return {"messages": said(error.diagnostics, own_file), "code": error.diagnostics[0].code}
    return {"messages": [sentence(str(error))], "field": getattr(error, "field", None)}
