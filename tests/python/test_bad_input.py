import random
from pathlib import Path

import pytest

import morfa

TAKE_A_STRING = [
    "net.analyze(it)",
    "net.generate(it)",
    "net.analyze_many(['cat', it])",
    "net.generate_many([it])",
    "net.analyze_text(it)",
    "net.paradigm(it)",
    "net.suggest(it)",
    "net.coverage(it)",
    "net.coverage([it])",
    "net.explain(it)",
    "net.substitute('a', it)",
    "net.save(it, format='att')",
    "net.test(it)",
    "morfa.open(it)",
    "morfa.open('.', target=it)",
    "morfa.open('.', allow=[it])",
    "morfa.regex(it)",
    "morfa.compile([it])",
    "morfa.compile({'a.lexc': it})",
    "morfa.compile({it: 'a'})",
    "morfa.diff(net, it)",
]


@pytest.mark.parametrize("call", TAKE_A_STRING)
@pytest.mark.parametrize(("it", "error"), [("a\ud800", UnicodeEncodeError), (3, TypeError)])
def test_what_is_no_text_is_refused(nouns, call, it, error):
    with pytest.raises(error):
        eval(call, {"morfa": morfa, "net": nouns, "it": it})
    assert nouns.analyze("cat")


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        ("net.analyze(b'cat')", TypeError, "bytes"),
        ("net.analyze_many('cat')", TypeError, "not one string"),
        ("net.analyze_many(['cat', None])", TypeError, "item 1 must be a str, not NoneType"),
        ("net.analyze_many(str(1 / n) for n in (1, 0))", ZeroDivisionError, "zero"),
        ("net.analyze('cat', limit=0)", ValueError, "limit must be at least 1"),
        ("net.analyze('cat', max_steps=-1)", ValueError, "max_steps must be at least 1"),
        ("net.analyze('cat', limit=10**30)", OverflowError, "too (large|big)"),
        ("net.analyze_many([], threads=0)", ValueError, "threads must be at least 1"),
        ("net.suggest('cat', distance=99)", ValueError, "distance must be 0 to"),
        ("net.suggest('cat', max_errors=1)", ValueError, "needs errors"),
        ("net.suggest('cat', errors='.')", TypeError, "expected a morfa.Transducer"),
        ("net.save('net.unknown')", ValueError, "add `format=`"),
        ("net.save('no/such/folder.att')", morfa.Error, "cannot write"),
        ("net.test(direction='up')", ValueError, "'analyze', 'generate'"),
        ("net @ 'a -> b'", TypeError, "unsupported operand"),
        ("morfa.diff(net, net, effort=float('nan'))", ValueError, "effort"),
        ("morfa.open('.', inverted=True)", TypeError, "'inverted'"),
        ("morfa.open('.', invert='yes')", TypeError, "'invert'"),
        ("morfa.open('.', dialect='xerox')", ValueError, "'foma'"),
        ("morfa.open('.', allow=['no-such'])", morfa.Error, "no-such"),
        ("morfa.open('a\\0b.lexc')", morfa.Error, "cannot read"),
        ("morfa.compile([])", ValueError, "no source"),
        ("morfa.compile('LEXICON Root\\ncat # ;')", morfa.Error, "give a text as"),
        ("morfa.regex('[' * 100_000)", morfa.Error, "error"),
        ("morfa.Transducer('a')", TypeError, "morfa.regex"),
        ("morfa.Grammar('english')", TypeError, "morfa.open"),
        ("morfa.Reading()", TypeError, "Reading"),
    ],
)
def test_a_wrong_argument_is_named(nouns, call, error, text):
    with pytest.raises(error, match=text):
        eval(call, {"morfa": morfa, "net": nouns})


def test_extreme_values_are_answered(nouns):
    most = 2**63 - 1
    assert len(nouns.analyze("fox", limit=most, max_steps=most)) == 2
    assert len(nouns.paradigm("cat", limit=most)) == 2
    assert nouns.suggest("cat", limit=most) and nouns.analyze("x" * 1_000_000) == []
    assert morfa.diff(nouns, nouns.invert(), limit=most, effort=float("inf")).complete
    assert morfa.regex("[" * 900 + "a" + "]" * 900, max_memory=most).analyze("a")


@pytest.mark.parametrize("extension", ["morfa", "hfst", "hfstol", "foma"])
def test_a_damaged_file_is_an_error(nouns, extension):
    path = Path(f"net.{extension}")
    morfa.regex("{cat}:{dog} | {fox}").save(path)
    whole, rng, refused = path.read_bytes(), random.Random(1), 0
    for _ in range(100):
        at = rng.randrange(len(whole))
        rest = rng.choice([b"", bytes([whole[at] ^ 0xFF]) + whole[at + 1 :]])
        path.write_bytes(whole[:at] + rest)
        try:
            morfa.open(path, cache=False).generate("cat")
        except morfa.Error:
            refused += 1
    # Other tools' formats have no checksum, so some damage gives another net.
    assert refused == 100 if extension == "morfa" else refused > 50
