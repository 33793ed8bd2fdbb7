"""A diff as one web page that loads nothing."""

from collections.abc import Mapping, Sequence
from datetime import date
from os.path import basename

from attrs import evolve
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ..analysis.diff.sentences import subject_of
from ..core.i18n import current_language, show, tr
from ..core.plain_text import printable
from ..core.version import __version__
from ..model.showing import show_periods
from ..records.bond import CashFlows
from ..records.diff import Diff
from ..records.steps import Step
from . import chart
from .text import diff as diff_tables
from .text.bond import holding
from .text.explanation import step_line
from .words import heading, word


def _displayed(value: object) -> object:
    return value if isinstance(value, Markup) else "" if value is None else printable(show(value))


def render_diff(
    diff: Diff,
    old: CashFlows,
    new: CashFlows,
    explanations: Sequence[Mapping[tuple[date, str], list[Step]]],
) -> str:
    environment = Environment(
        loader=PackageLoader("kupon.report"),
        autoescape=True,
        finalize=_displayed,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    # The page is made to be mailed, so it names files without their folders.
    old_side, new_side = (evolve(side, file=basename(side.file)) for side in (diff.old, diff.new))
    return environment.get_template("diff.html").render(
        diff=evolve(diff, old=old_side, new=new_side),
        chart=chart.lay_out(old, new, diff.new.effective),
        explanations=explanations,
        language=current_language(),
        version=__version__,
        tables=diff_tables,
        tr=tr,
        heading=heading,
        word=word,
        holding=holding,
        step_line=step_line,
        subject_of=subject_of,
        show_periods=show_periods,
    )
