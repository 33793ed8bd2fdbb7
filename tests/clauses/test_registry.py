"""The grammar, the vocabulary and the declarations of the clauses agree."""

import re
from functools import cache

import pytest
from lark import Lark

from kupon.clauses.registry import CLAUSES, ENTRY_KINDS, FORMS, REMOVED_BY, SUBJECTS
from kupon.clauses.roles import Dated
from kupon.model.clause import Form, fields_of
from kupon.syntax.builder import Builder
from kupon.syntax.tables import lalr_tables
from kupon.syntax.vocabulary import KEYWORDS
from support import ROOT


@cache
def grammar():
    text = (ROOT / "grammar/terms.lark").read_text("utf-8")
    return Lark(text, start="statement", parser=None, lexer="basic")


def keywords_of(rule):
    """Those of a rule and of its helper rules."""
    spelt = {terminal.name: terminal.pattern.value for terminal in grammar().terminals}
    found, names = set(), [symbol.name for symbol in rule.expansion]
    for name in names:
        found |= {spelt.get(name)} & KEYWORDS.keys()
        for helper in grammar().rules:
            if helper.origin.name == name and name.startswith("_"):
                names += [symbol.name for symbol in helper.expansion if symbol.name not in names]
    return found


def rules_of(form):
    return [rule for rule in grammar().rules if (rule.alias or rule.origin.name) == form]


def test_every_form_of_the_grammar_is_declared_and_no_other():
    built = {name for _, _, name, stands_in, _ in lalr_tables().rules if not stands_in}
    methods = {name for name in vars(Builder) if not name.startswith("_")}
    # `30 days` is a clause, but not an expression as others' fields are, so it has a method too.
    assert methods & FORMS.keys() == {"length"}
    assert {name for name in built if not name.startswith("_")} == methods | FORMS.keys()


def test_no_declared_class_is_left_out_of_the_registry():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "dsl").rglob("*.py"))
    assert sorted(re.findall(r'@declare\(\s*"(\w+)"', source)) == sorted(FORMS)
    assert sorted(re.findall(r'= EntryKind\(\s*"(\w+)"', source)) == sorted(ENTRY_KINDS)


@pytest.mark.parametrize("form", FORMS)
def test_a_template_has_the_grammars_keywords(form):
    words = re.findall(r"[a-z]+(?: [a-z]+)*", re.sub(r"\{\w+\}", "|", FORMS[form].template))
    assert set(words) == set().union(*map(keywords_of, rules_of(form)))


@pytest.mark.parametrize("form", FORMS)
def test_a_template_has_every_field_of_its_class(form):
    hints = {}
    for cls in FORMS[form].__mro__:
        hints |= vars(cls).get("__annotations__", {}) if cls is not Form else {}
    declared = {name for name, hint in hints.items() if "ClassVar" not in str(hint)}
    assert {field.name for field in fields_of(FORMS[form])} == declared


def test_the_words_after_remove_are_those_of_the_subjects():
    words = set().union(*map(keywords_of, rules_of("removal")))
    assert words - {"remove"} == REMOVED_BY.keys()
    dated = {cls.subject for cls in CLAUSES.values() if issubclass(cls, Dated)}
    assert dated <= set(REMOVED_BY.values())


def test_no_two_subjects_share_a_key_or_a_word():
    subjects = {cls.subject for cls in CLAUSES.values()}
    assert all(SUBJECTS[subject.key] is subject for subject in subjects)
    assert all(REMOVED_BY[word] is subject for subject in subjects for word in subject.removed_by)
