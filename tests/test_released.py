"""What a release stored and promised keeps working. Files under released/ are never edited."""

import inspect
import json
import typing
from pathlib import Path

import attrs
import click
import pytest

import kupon
from kupon.cli.application import kupon as command_line
from kupon.core.codes import Code
from kupon.report.sheets import COLUMNS, header
from kupon.syntax.vocabulary import is_reserved
from support import holds

RELEASED = Path(__file__).parent / "released"


def records(kind):
    """A record's fields, and those of the records inside it. They are the JSON keys too."""
    for inner in typing.get_args(kind):
        yield from records(inner)
    if attrs.has(kind := typing.get_origin(kind) or kind):
        fields = [field for field in attrs.fields(kind) if field.repr]
        yield kind.__name__, [field.name for field in fields]
        for field in fields:
            yield from records(field.type)


def commands(command, name):
    yield name, [flag for option in command.params for flag in option.opts if flag[0] == "-"]
    if isinstance(command, click.Group):
        for each in command.list_commands(None):
            yield from commands(command.get_command(None, each), f"{name} {each}")


def surface():
    """Each public name, command and CSV header, with its parameters, fields, flags or columns."""
    found = {f"csv {command}": list(header(command)) for command in (*COLUMNS, "check")}
    for name in kupon.__all__:
        value = getattr(kupon, name)
        is_called = inspect.isfunction(value) or name == "Market"
        found[name] = list(inspect.signature(value).parameters) if is_called else []
        found.update(records(value))
    for name, member in vars(kupon.Bond).items():
        if not name.startswith("_"):
            is_method = inspect.isfunction(member)
            found[f"Bond.{name}"] = list(inspect.signature(member).parameters) if is_method else []
    return found | dict(commands(command_line, "kupon")) | {"codes": list(map(str, Code))}


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_the_public_names_only_grow(release):
    now = surface()
    for name, then in json.loads((RELEASED / release / "surface.json").read_text()).items():
        assert set(then) <= set(now[name]), name
        assert not name.startswith("csv") or now[name][: len(then)] == then


@pytest.mark.parametrize("file", ["0.1/every-form", "0.2/every-form", "0.2/wording"])
def test_a_file_with_every_form_still_means_the_same(file):
    result = kupon.check(RELEASED / f"{file}.terms")
    # One file leaves it to be guessed whether an accrued formula carries a deferred coupon.
    told = [each for each in result.diagnostics if each.code != "carried-coupon"]
    assert (told, result.ok, result.expects_held) == ([], True, 4)


def test_a_stored_curve_still_opens(monkeypatch):
    monkeypatch.setenv("KUPON_DATA", str(RELEASED / "0.2" / "data"))
    assert holds("g_curve_3m(2024-03-01) + g_curve_7y(2024-03-04) = 14.5% + 12.3%")


def test_stored_data_still_opens(monkeypatch):
    monkeypatch.setenv("KUPON_DATA", str(RELEASED / "0.1" / "data"))
    assert holds("ruonia(2024-03-04) + ruonia(2024-03-20) = 31.25%")
    assert not holds("ruonia(2024-03-05) = 15.5%")
    assert holds("latest(cpi; 2030-02-10) = 2030-01")
    assert holds("2090-02-28 + 4 business days = 2090-03-04")


def test_only_the_first_words_of_the_language_are_reserved():
    assert is_reserved("Repay") and is_reserved("Nom")
    assert not any(map(is_reserved, ["series", "call", "payment", "usd_rub", "perpetual", "ряд"]))
