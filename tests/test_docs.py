"""Runs the examples in the README and the docs. These guard the look of output, not its figures."""

import doctest
import re
import shlex
import shutil

import pytest

import kupon
from kupon.core import limits
from kupon.syntax.source import Source
from kupon.syntax.vocabulary import KEYWORDS, NAMES, is_reserved, spellings
from kupon.text.parsing import parse
from support import ROOT, TERMS, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: (title|append)=(\S+))?\n(.*?)^```$", re.M | re.S)


def syntax_errors(text):
    return [problem.message for problem in parse(Source("example", text)).problems]


def replay(transcript, refresh):
    """The transcript as the commands give it. A line of `...` stands for any lines."""
    result = ""
    for command, shown in re.findall(r"^\$ kupon (.*)\n((?:(?!\$ ).*\n)*)", transcript, re.M):
        done = run(*shlex.split(command))
        output = done.err + done.out
        pattern = "(?:.*\n)*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n", shown)))
        if refresh and not re.search(r"(?m)^\.\.\.$", shown):
            shown = output
        else:
            assert re.fullmatch(pattern, output), f"kupon {command} gives:\n{output}"
        result += f"$ kupon {command}\n{shown}"
    return result


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch, request):
    shutil.copytree(TERMS, tmp_path / "terms")
    monkeypatch.chdir(tmp_path)
    refresh, names = request.config.getoption("--refresh"), {}
    text = page.read_text("utf-8")

    def run_block(block):
        kind, action, file, body = block.groups()
        if kind == "console":
            return f"```console\n{replay(body, refresh)}```"
        if kind == "pycon":
            example = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0)
            assert not doctest.DocTestRunner().run(example, clear_globs=False).failed
            names.update(example.globs)
        if kind == "terms" and f"check {file} --fix" not in text:
            assert syntax_errors(body) == []
        if file:
            with open(file, "a" if action == "append" else "w", encoding="utf-8") as stream:
                stream.write("\n" * (action == "append") + body)
        return block[0]

    replayed = BLOCK.sub(run_block, text)
    if refresh:
        page.write_text(replayed, "utf-8")
    assert refresh or replayed == text


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    links = re.findall(r'\]\(([^)]+)\)|src="([^"]+)"', page.read_text("utf-8"))
    for file, _, anchor in ("".join(link).partition("#") for link in links):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def forms(heading, column):
    """The code in one column of the table under a heading of the language page."""
    section = (ROOT / "docs/language.md").read_text("utf-8").partition(f"## {heading}\n")[2]
    rows = re.findall(r"(?m)^\|.*", section.partition("\n#")[0])[2:]
    for form in re.findall("`([^`]+)`", " ".join(row.split("|")[column] for row in rows)):
        yield form.replace("DATE", "2020-01-01").replace("EXPR", "1").replace("RULE", "1 day")


def test_every_form_on_the_language_page_parses():
    lines = [
        *forms("Statements", 1),
        *(f"period 1: {rule}" for rule in forms("Rules for periods", 2)),
    ]
    assert len(lines) > 70
    assert {line: syntax_errors(line) for line in lines if syntax_errors(line)} == {}


def keywords_page():
    def table(title, words):
        lines = [f"## {title}", "", "| English | Русский |", "|---|---|"]
        for word in words:
            if word.startswith("g_curve_") and word[8:] not in ("3m", "1y", "30y"):
                continue
            cells = [dict.fromkeys(spellings(words, word, language)) for language in ("en", "ru")]
            listed = " | ".join(", ".join(f"`{form}`" for form in cell) for cell in cells)
            lines.append(f"| {listed}{'†' * is_reserved(word)} |")
        return "\n".join(lines)

    return (
        "# Keywords\n\n"
        "Generated from `dsl/syntax/vocabulary.py`. A reserved word (†) cannot be one of a file's\n"
        "own names; any other can. `КД15` and `НКД15` are the same in both languages. The other\n"
        "[tenors of the OFZ curve](language.md#series) are spelt like the three below.\n\n"
        f"{table('Statements, rules and units', KEYWORDS)}\n\n"
        f"{table('Names, functions and series', NAMES)}\n"
    )


def test_the_keywords_page_is_current(request):
    page = ROOT / "docs/keywords.md"
    if request.config.getoption("--refresh"):
        page.write_text(keywords_page(), "utf-8")
    assert page.read_text("utf-8") == keywords_page()


def test_the_limits_page_states_every_limit():
    text = (ROOT / "docs/limits.md").read_text("utf-8")
    for name, value in vars(limits).items():
        if name.isupper():
            stated = f"{value >> 20} MiB" if name.endswith("BYTES") else f"{value:,}"
            assert (str(value) if name.endswith("YEAR") else stated) in text, name


def test_ci_runs_the_readmes_test_command():
    commands = re.findall(r"```sh\n(.*)\n```", (ROOT / "README.md").read_text("utf-8"))
    assert commands[1] in (ROOT / ".ci/run").read_text()
    assert (
        "598.56"
        in run(
            *shlex.split(commands[0].rpartition("/kupon ")[2].replace("terms/", f"{TERMS}/"))
        ).out
    )


def test_every_recipe_works(write):
    sections, count = (ROOT / "docs/recipes.ru.md").read_text("utf-8").split("\n## ")[1:], 0
    for section in sections:
        for row in re.findall(r"(?m)^\|.*\| (`.*`) \|$", section):
            lines = ['bond "x"', "placement 2025-03-17"]
            lines += ["nominal 1000"] * (not row.startswith("`Номинал"))
            lines += ["periods 1..12: 91 days"] * (not section.startswith("Купонные"))
            lines += ["periods 1..12: fixed 15%"] * (not section.startswith("Ставка"))
            lines += ['amendment "A" effective 2026-06-01'] * section.startswith("Изменения")
            path = write("\n".join(lines + re.findall("`([^`]+)`", row)))
            result, count = kupon.check(path, strict=True), count + 1
            assert result.ok, (row, *map(str, result.diagnostics))
    assert count > 30


def test_the_lines_that_are_said_to_be_read_are():
    section = (ROOT / "docs/wording.md").read_text("utf-8").partition("## What is read")[2]
    lines = re.findall("`([^`]+)`", "".join(re.findall(r"(?m)^\|.*", section.partition("\n#")[0])))
    assert len(lines) > 20
    assert {line: syntax_errors(line) for line in lines if syntax_errors(line)} == {}
