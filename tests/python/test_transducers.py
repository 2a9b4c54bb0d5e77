import itertools
from xml.etree import ElementTree

import pytest

import morfa

A, B = "[a | b | {ab}]", "[b | c]"


@pytest.mark.parametrize(
    ("operation", "expression"),
    [
        (lambda a, b: a | b, f"{A} | {B}"),
        (lambda a, b: a & b, f"{A} & {B}"),
        (lambda a, b: a - b, f"{A} - {B}"),
        (lambda a, b: a + b, f"{A} {B}"),
        (lambda a, b: ~a & b, "c"),
        (lambda a, b: a.cross(b), f"{A} .x. {B}"),
        (lambda a, b: a @ b.cross(a), f"b .x. {A}"),
        (lambda a, b: a.cross(b).invert(), f"{B} .x. {A}"),
        (lambda a, b: a.cross(b).upper(), A),
        (lambda a, b: a.cross(b).lower(), B),
        (lambda a, b: a.star(), f"{A}*"),
        (lambda a, b: a.plus(), f"{A}+"),
        (lambda a, b: a.optional(), f"({A})"),
        (lambda a, b: a.reverse().minimize(), f"{A}.r"),
        (lambda a, b: a.substitute("a", ""), "(b)"),
    ],
)
def test_operations_are_those_of_regular_expressions(operation, expression):
    made = operation(morfa.regex(A), morfa.regex(B))
    assert morfa.diff(made, morfa.regex(expression)).verdict == "same"


def test_an_opened_grammar_is_an_operand(nouns):
    loud = nouns @ morfa.regex("s -> S")
    assert [reading.lemma for reading in loud.analyze("catS")] == ["cat"]
    assert (nouns - nouns).is_empty and not nouns.is_empty


def test_flags_are_obeyed_and_can_be_eliminated():
    net = morfa.regex('["@P.F.X@" a | b] "@R.F.X@" c')
    assert list(net.forms()) == list(net.eliminate_flags().analyses()) == ["ac"]
    assert net.eliminate_flags().arc_count == 2


def test_words_come_lazily_and_each_once():
    words = list(itertools.islice(morfa.regex("[a|b]*").forms(), 1023))
    assert words == ["".join(w) for n in range(10) for w in itertools.product("ab", repeat=n)]


def test_a_small_net_draws_itself_and_its_text_stays_text():
    net = morfa.regex('"<b>":"&" c') | morfa.regex("c")
    picture = ElementTree.fromstring(net._repr_svg_())
    assert picture.tag.endswith("svg") and "<b>" in "".join(picture.itertext())
    assert repr(net) == "<morfa.Transducer: 3 states, 3 arcs>"
    assert net.alphabet == ["&", "<b>", "c"]


def test_a_large_net_shows_as_text():
    net = morfa.regex("a^200")
    assert net._repr_svg_() is None and net.to_dot().startswith("digraph")
    with pytest.raises(morfa.Error, match="too large"):
        net.to_svg()
