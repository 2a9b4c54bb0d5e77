import copy
import os
import pickle

import pytest

import morfa


def values():
    """One of each thing that can be stored. kept/version-1.pickle holds these."""
    source = "Multichar_Symbols +N +Pl\nLEXICON Root\nox+N+Pl:oxen # ;\ncat Missing ;\n!!€ ox: oxen"
    grammar = morfa.compile({"n.lexc": source})
    compound = morfa.regex('{sun} "+N":0 "#":0 {set} "+N":0::0.1')
    try:
        morfa.regex("[a")
    except morfa.Error as caught:
        error = caught
    return {
        "grammar": grammar,
        "transducer": grammar @ morfa.regex("x -> k"),
        "error": error,
        "reading": compound.analyze("sunset")[0],
        "cut short": morfa.regex("a b:0*").analyze("a", max_steps=1),
        "tokens": grammar.analyze_text("two oxen"),
        "difference": morfa.diff(grammar, grammar.substitute("+Pl", "+Plur")),
        "explanation": grammar.explain("ox+N+Pl", "oxes"),
        "paradigm": grammar.paradigm("ox"),
        "suggestions": grammar.suggest("oxes"),
        "coverage": grammar.coverage("two oxen"),
        "report": grammar.test(),
    }


def check(restored):
    grammar = restored["grammar"]
    assert type(grammar) is morfa.Grammar and grammar.analyze("oxen")[0].tags == ("+N", "+Pl")
    assert [(warning.file, warning.line) for warning in grammar.warnings] == [("n.lexc", 4)]
    assert grammar.explain("ox+N+Pl", "oxen").verdict == "given"
    assert list(restored["transducer"].pairs()) == [("ox+N+Pl", "oken")]
    assert restored["error"].messages[0].line == 1 and "expression.regex" in str(restored["error"])
    reading = restored["reading"]
    assert (reading.output, reading.weight, reading.lemma) == ("sun+N#set+N", 0.1, "sun#set")
    assert (reading.tags, reading.parts) == (("+N", "+N"), (("sun", ("+N",)), ("set", ("+N",))))
    assert restored["cut short"].truncated and not restored["paradigm"].truncated
    assert restored["tokens"] == grammar.analyze_text("two oxen")
    assert restored["difference"].added == [morfa.Change("ox+N+Plur", "oxen")]
    assert restored["explanation"].causes[0].places == [morfa.Place("n.lexc", 3)]
    assert restored["paradigm"][0].form == restored["suggestions"][0].word == "oxen"
    assert restored["coverage"].unknown[0].word == "two"
    assert restored["report"].failures[0].line == 5


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_everything_survives_pickling(protocol):
    check(pickle.loads(pickle.dumps(values(), protocol)))


def test_everything_can_be_copied():
    check(copy.deepcopy(values()))


def test_a_kept_pickle_opens(repository):
    check(pickle.loads((repository / "tests/python/kept/version-1.pickle").read_bytes()))


def test_a_pickle_needs_no_sources(nouns):
    stored = pickle.dumps(nouns)
    os.remove("nouns.lexc")
    assert pickle.loads(stored).analyze("fox") == nouns.analyze("fox")


def test_a_later_or_damaged_pickle_is_an_error(nouns):
    restore, (version, kind, (net, *rest)) = nouns.__reduce__()
    with pytest.raises(morfa.Error, match="upgrade morfa"):
        restore(version + 1, kind, (net, *rest))
    with pytest.raises(morfa.Error, match="damaged"):
        restore(version, kind, (net[:-1], *rest))
