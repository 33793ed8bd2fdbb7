"""An explanation as indented lines."""

from ...core.i18n import tr
from ...core.plain_text import printable
from ...records.steps import Step
from ..sheets import outline
from ..table import Lines
from ..words import word


def step_line(step: Step) -> str:
    """A step with its source, and with its doubt unless the steps under it say the same."""
    text = step.text
    if step.line:
        place = tr("line {line}", line=step.line)
        place += ", " + tr("clause {clause}", clause=step.clause) if step.clause else ""
        text += f"  [{place}]"
    if step.reason and all(inner.reason != step.reason for inner in step.steps):
        text += f"  ({word(step.status)}: {step.reason})"
    elif step.status == "projected":
        text += f"  ({word(step.status)})"
    return text


def explanation_text(root: Step) -> Lines:
    lines = ("  " * depth + printable(step_line(step)) for depth, step in outline(root))
    return Lines("\n".join(lines))
