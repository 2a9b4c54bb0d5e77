import dataclasses
import json
from pathlib import Path

import pytest

import morfa


def assert_has_fields(value, expected):
    """All that the JSON has is there, under the same names."""
    if isinstance(expected, dict):
        for name, field in expected.items():
            assert_has_fields(getattr(value, name), field)
    elif isinstance(expected, list):
        for item, expected_item in zip(value, expected, strict=True):
            assert_has_fields(item, expected_item)
    else:
        assert value == expected


def test_diff_has_the_fields_of_its_json(command):
    old = Path("nouns.lexc").read_text("utf-8")
    new = old.replace("+Pl", "+Plur").replace("0.1", "0.3").replace("cat Noun", "dog Noun")
    Path("new.lexc").write_text(new, "utf-8")
    expected = json.loads(command("diff", "nouns.lexc", "new.lexc", "--format", "json").stdout)
    assert expected["patterns"] and expected["added"] and expected["reweighted"]
    difference = morfa.diff("nouns.lexc", Path("new.lexc"))
    assert_has_fields(difference, expected)
    assert difference == morfa.diff(morfa.open("nouns.lexc"), {"other.lexc": new})
    assert dataclasses.asdict(difference)["patterns"][0]["from_"] == "+Pl"


def test_diff_options():
    light, heavy = morfa.regex("a::1"), morfa.regex("a::2")
    assert morfa.diff(light, heavy).reweighted == [morfa.Change("a", "a", 1, 2)]
    assert morfa.diff(light, heavy, ignore_weights=True).verdict == "same"
    cut = morfa.diff(light, light.star(), limit=3)
    assert repr(cut) == "<morfa.Difference: different, 3 added, incomplete>"


@pytest.mark.parametrize("asked", [("fox+N+Pl", "foxs"), ("fox+N+Pl", "foxes"), ("cats",)])
def test_explain_has_the_fields_of_its_json_and_prints_its_report(nouns, command, asked):
    explanation = nouns.explain(*asked)
    expected = json.loads(command("explain", ".", *asked, "--format", "json").stdout)
    assert_has_fields(explanation, expected)
    assert str(explanation) == command("explain", ".", *asked).stdout.rstrip("\n")
    assert explanation == morfa.explain(".", *asked) == morfa.explain(nouns, *asked)


def test_explain_needs_sources(nouns):
    nouns.save("n.morfa")
    with pytest.raises(morfa.Error, match="no entries or rules"):
        morfa.explain("n.morfa", "cats")
    with pytest.raises(TypeError, match="no sources"):
        morfa.explain(nouns.invert(), "cats")


def test_paradigm(nouns):
    whole = nouns.paradigm("cat")
    assert (dict(whole), whole.truncated) == ({"cat+N+Pl": "cats", "cat+N+Sg": "cat"}, False)
    assert nouns.paradigm("cat", limit=1).truncated
    assert nouns.paradigm("zzz") == []


def test_coverage(nouns):
    coverage = nouns.coverage("Fox, cats and\nfox and ox.")
    assert coverage.tokens == morfa.Tally(total=6, known=3, coverage=0.5, ambiguity=5 / 3)
    assert (coverage.types.total, coverage.unknown) == (5, [("and", 2), ("ox", 1)])
    assert coverage == nouns.coverage(iter(["Fox, cats and", "fox and ox.\n"]))
    assert not coverage.truncated and morfa.regex("a b:0*").coverage("a").truncated


def test_suggest_follows_its_options_from_call_to_call(nouns):
    assert nouns.suggest("cta", distance=1) == []
    assert nouns.suggest("cta", distance=1, transpose=True) == [("cat", 1.0)]
    assert nouns.suggest("cot", limit=1) == [morfa.Suggestion("cat", 1.0)]
    for weight in (0.5, 0.7):
        errors = morfa.regex(f"[? | c:k::{weight}]*")
        assert nouns.suggest("kat", errors=errors) == [("cat", weight)]
    assert nouns.suggest("kat", errors=errors, max_errors=0.1) == []


def test_tests_give_their_failures(nouns):
    Path("t.yaml").write_text("Tests:\n  good:\n    cat+N+Pl: cats\n  bad:\n    fox+N+Pl: foxs\n")
    report = nouns.test("t.yaml", direction="generate")
    assert not report and [suite.tests for suite in report.suites] == [2]
    (failure,) = report.failures
    assert (failure.file, failure.line, failure.group) == ("t.yaml", 5, "bad")
    assert str(report).startswith("t.yaml:5: generate fox+N+Pl\n")
    assert str(report).endswith("\n1 passed, 1 failed")
    assert morfa.test(".", Path("t.yaml"), group="good").passed


def test_no_test_and_a_broken_file_do_not_pass(nouns):
    assert not nouns.test().passed
    Path("t.yaml").write_text("Tests: [")
    report = nouns.test("t.yaml")
    assert not report.passed and "t.yaml" in report.suites[0].error
