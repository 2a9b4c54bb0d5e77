"""Finite-state morphologies: compile them, analyze and generate words, and see what an edit did.

>>> import morfa
>>> spanish = morfa.open("spanish")
>>> reading = spanish.analyze("árboles")[0]
>>> reading.lemma, reading.tags
('árbol', ('+Noun', '+Masc', '+Plur'))
>>> spanish.generate("árbol+Noun+Masc+Sing")
[Reading('árbol', weight=0.0)]

`open`, `compile` and `regex` give a `Grammar`. That is a `Transducer`, which has the operators, and
so an `Analyzer`, which looks words up. It never changes, threads can share it, and it pickles.
"""

from . import _native
from ._diff import Change, Difference, Lemma, Pattern, diff
from ._explain import Cause, Derivation, Explanation, Step
from ._grammar import Grammar, compile, explain, open, regex, test
from ._messages import Edit, Error, Message, Place
from ._native import Analyzer, Reading, Token
from ._results import Coverage, Pair, Part, Results, Suggestion, Tally, Unknown
from ._sources import Options
from ._testing import Failure, Report, Suite
from ._transducer import Transducer

__version__: str = _native.VERSION

__all__ = [
    "Analyzer",
    "Cause",
    "Change",
    "Coverage",
    "Derivation",
    "Difference",
    "Edit",
    "Error",
    "Explanation",
    "Failure",
    "Grammar",
    "Lemma",
    "Message",
    "Options",
    "Pair",
    "Part",
    "Pattern",
    "Place",
    "Reading",
    "Report",
    "Results",
    "Step",
    "Suggestion",
    "Suite",
    "Tally",
    "Token",
    "Transducer",
    "Unknown",
    "compile",
    "diff",
    "explain",
    "open",
    "regex",
    "test",
]

# Tracebacks and stored pickles then name the package, and no module that may be renamed.
for _name in __all__:
    if globals()[_name].__module__ != __name__:
        globals()[_name].__module__ = __name__
del _name
