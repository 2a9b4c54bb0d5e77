import gc
import json
import random
import weakref

import pytest

import morfa


def outputs(readings):
    return [reading.output for reading in readings]


def test_results_are_lists_of_readings(nouns):
    found = nouns.analyze("fox")
    assert isinstance(found, list) and isinstance(found, morfa.Results) and not found.truncated
    assert [(r.output, r.weight, r.lemma, r.tags) for r in found] == [
        ("fox+N+Sg", 0.0, "fox", ("+N", "+Sg")),
        ("fox+V", 0.1, "fox", ("+V",)),
    ]
    assert nouns.analyze("zzz") == nouns.analyze("") == nouns.analyze("a\0b") == []


def test_a_generated_word_has_the_lemma_and_tags_that_it_came_from(nouns):
    for (reading,) in [nouns.generate("ёж+N+Pl"), *nouns.generate_many(["ёж+N+Pl"] * 5000)]:
        assert (reading.output, reading.lemma, reading.tags) == ("ёжs", "ёж", ("+N", "+Pl"))


def test_readings_compare_hash_and_print(nouns):
    noun, verb = nouns.analyze("fox")
    again = morfa.open(".").analyze("fox")
    assert [noun, verb] == again and noun != verb and noun != "fox+N+Sg"
    assert len({noun, verb, *again}) == 2
    assert sorted([verb, noun, *nouns.analyze("cat")]) == [*nouns.analyze("cat"), noun, verb]
    assert (str(verb), repr(verb)) == ("fox+V", "Reading('fox+V', weight=0.1)")
    with pytest.raises(AttributeError):
        noun.output = "other"


def test_changing_a_result_changes_no_other(nouns):
    nouns.analyze("fox").clear()
    first, *_, last = nouns.analyze_many(["fox"] * 5000)
    first.clear()
    assert len(nouns.analyze("fox")) == len(last) == 2


@pytest.mark.parametrize(
    ("word", "options", "expected"),
    [
        ("fox", {"limit": 1}, ["fox+N+Sg"]),
        (" cat ", {}, ["cat+N+Sg"]),
        (" cat ", {"exact": True}, []),
        ("е\u0308ж", {}, ["ёж+N+Sg"]),
        ("CAT", {}, []),
        ("CAT", {"ignore_case": True}, ["cat+N+Sg"]),
    ],
)
def test_options(nouns, word, options, expected):
    nouns.analyze(word)
    assert outputs(nouns.analyze(word, **options)) == expected
    assert outputs(nouns.analyze_many([word] * 5000, **options)[-1]) == expected


@pytest.mark.parametrize("count", [0, 1, 50, 10_000, 70_000])
@pytest.mark.parametrize("threads", [None, 1, 3])
def test_many_is_one_at_a_time(count, threads):
    net = morfa.regex('[a | b | a:c::1 | ё]+ "+T":0')
    rng = random.Random(count)
    words = ["".join(rng.choices("abcёx", k=rng.randrange(9))) for _ in range(count)]
    assert net.analyze_many(iter(words), threads=threads) == [net.analyze(w) for w in words]


def test_answers_stay_right_when_the_remembered_words_are_dropped():
    net = morfa.regex("?* x:0")
    words = [f"{number:0300}" for number in range(40_000)]
    assert all(outputs(net.analyze(word)) == [word + "x"] for word in words + words[:100])


def test_results_that_are_cut_short_say_so():
    endless = morfa.regex("a b:0* | c")
    ways = [
        endless.analyze("a"),
        endless.analyze("a"),
        endless.analyze_many(["a", "c"])[0],
        endless.analyze_many(["a", *["c"] * 5000, "a"])[-1],
        endless.analyze_text("c a")[1].readings,
    ]
    assert [(len(found), found.truncated) for found in ways] == [(1000, True)] * 5
    assert repr(ways[0]).endswith("] (truncated)")
    assert not endless.analyze("a", limit=5).truncated
    assert endless.analyze("a", max_steps=3).truncated


def test_a_word_that_needs_many_steps_is_not_cut_short():
    found = morfa.regex("[a:x | b:x]*").analyze("x" * 16)
    assert (len(found), found.truncated) == (2**16, False)


def test_text_has_offsets_into_the_string(nouns):
    text = "𝔸 Foxes,\r\n  New York\te\u0301 ёж"
    tokens = nouns.analyze_text(text)
    assert [token.text for token in tokens] == ["𝔸", "Foxes", ",", "New York", "e\u0301", "ёж"]
    assert all(text[token.start : token.end] == str(token) for token in tokens)
    assert outputs(tokens[1].readings) == ["fox+N+Pl"]
    assert nouns.analyze_text("Foxes", exact=True)[0].readings == []
    assert nouns.analyze_text("") == nouns.analyze_text(" \n") == []
    assert set(tokens) == set(nouns.analyze_text(text)) and tokens[0] != tokens[1]


@pytest.mark.parametrize("length", [20, 20_000])
def test_text_is_split_as_the_command_splits_it(nouns, command, length):
    pieces = ["fox", "Cats", "New", "York", "ёж", "𝔸", ".", "'s", "-", " ", " ", " ", "\n"]
    text = "".join(random.Random(1).choices(pieces, k=length))
    lines = command("analyze", ".", "--text", "--format", "json", "--", text).stdout.splitlines()
    expected = [(t["input"], [r["output"] for r in t["results"]]) for t in map(json.loads, lines)]
    tokens = nouns.analyze_text(text)
    assert [(text[t.start : t.end], outputs(t.readings)) for t in tokens] == expected != []


def test_readings_outlive_their_analyzer():
    grammar = morfa.open(".")
    gone, (reading,) = weakref.ref(grammar), grammar.analyze("cats")
    del grammar
    gc.collect()
    assert gone() is None and reading.tags == ("+N", "+Pl")
