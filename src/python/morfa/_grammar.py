"""Opening and compiling grammars."""

import os
from typing import TYPE_CHECKING, Any, Literal

from . import _native, _pickling
from ._explain import Explanation, run_explain
from ._messages import Message, read_messages
from ._sources import Options, Recipe, Sources, StrPath
from ._testing import Report, run_tests
from ._transducer import Transducer, counted

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Grammar(Transducer):
    """A transducer that knows where it came from. `open` and `compile` make one.

    `explain` and `test` read the sources as they are by then. All else uses the net as it was
    when the grammar was opened.
    """

    _recipe: Recipe
    _warnings: list[Message]
    _files: list[str]

    @property
    def warnings(self) -> list[Message]:
        """The likely mistakes in its sources, in reading order."""
        return list(self._warnings)

    @property
    def files(self) -> list[str]:
        """The files on disk that it was made from, those that scripts name included."""
        return list(self._files)

    def explain(self, analysis: str, form: str | None = None) -> Explanation:
        """The entries and rules that give a form, or the smallest changes that would.

        With no form, it explains each form of `analysis` or, if that is a written word, each of
        its analyses. A compiled net has no entries or rules to show, and raises `Error`.

        >>> import morfa
        >>> english = morfa.open("english")
        >>> english.explain("mouse+Noun+Plur", "mice").verdict
        'given'
        """
        return run_explain(self._recipe, analysis, form)

    def test(
        self,
        *files: StrPath,
        ignore_extra_analyses: bool = False,
        direction: Literal["analyze", "generate"] | None = None,
        group: str | None = None,
        type: str | None = None,
    ) -> Report:
        """Runs the tests in these files and folders, or else those of the project and its sources.

        The options bear on tests in YAML and lexc. `ignore_extra_analyses` lets a form have more
        analyses than are listed. `direction` tests only that way, `group` only the groups whose
        title holds that text, and `type` only those for that type of net, such as "gt-norm".

        >>> import morfa
        >>> morfa.open("porter").test().passed
        True
        """
        return run_tests(self._recipe, files, ignore_extra_analyses, direction, group, type)

    def __repr__(self) -> str:
        (name, _), *others = self._recipe.parts
        name += f" and {len(others)} more" if others else ""
        remark = f", {counted(len(self._warnings), 'warning')}" if self._warnings else ""
        return f"<morfa.Grammar {name}: {self._size()}{remark}>"

    def __reduce__(self) -> _pickling.Reduced:
        data = self._net.to_bytes()
        return _pickling.reduce("Grammar", data, tuple(self._recipe), self._warnings, self._files)

    def _inputs(self) -> list[str]:
        return self._files


def _grammar(
    net: _native.Net, recipe: Recipe, warnings: list[Message], files: list[str]
) -> Grammar:
    grammar = Grammar(net)
    grammar._recipe, grammar._warnings, grammar._files = recipe, warnings, files
    return grammar


def _restore(data: bytes, recipe: Any, warnings: list[Message], files: list[str]) -> Grammar:
    return _grammar(_native.Net.from_bytes(data), Recipe(*recipe), warnings, files)


_pickling.RESTORERS["Grammar"] = _restore


def load(recipe: Recipe, for_lookup: bool) -> Grammar:
    """Makes the net in the form for lookup, or else in that for algebra."""
    net, warnings, paths = recipe.sources().load(for_lookup)
    texts = {os.path.normpath(name) for name, text in recipe.parts if text is not None}
    names = [name for name in map(os.path.normpath, paths) if name not in texts]
    files = [os.path.join(recipe.folder, name) for name in names]
    return _grammar(net, recipe, read_messages(warnings), files)


def open(grammar: StrPath, **options: "Unpack[Options]") -> Grammar:
    """Opens a net of morfa, foma or HFST, a source file, a project's folder or a sample.

    The samples are "english", "spanish", "porter", "english-guesser" and "spanish-guesser". What
    has to be compiled is kept in the cache that the command uses. For an analyzer that HFST
    stored, add `invert=True`. `Options` lists the rest.

    >>> import morfa
    >>> morfa.open("porter").analyze("relational")
    [Reading('relat', weight=0.0)]
    """
    return compile(grammar, **options)


def compile(sources: Sources, **options: "Unpack[Options]") -> Grammar:
    """Compiles a cascade of sources, in the order given, with any of the `Options`.

    A source is anything that `open` takes, or a dict from names to texts. The extension of a
    name says which language the text is in. Raises `Error`, or gives a grammar with `warnings`.

    >>> import morfa
    >>> nouns = morfa.compile({
    ...     "nouns.lexc": "Multichar_Symbols +Pl\\nLEXICON Root\\nfox+Pl:fox^s # ;",
    ...     "spelling.xfst": 'regex "^" -> e ;',
    ... })
    >>> nouns.analyze("foxes"), nouns.warnings
    ([Reading('fox+Pl', weight=0.0)], [])
    """
    return load(Recipe.of(sources, options), for_lookup=True)


def regex(expression: str, **options: "Unpack[Options]") -> Grammar:
    """Compiles an xfst regular expression, with any of the `Options`.

    >>> import morfa
    >>> (morfa.regex("{cat}") @ morfa.regex("a -> u")).generate("cat")
    [Reading('cut', weight=0.0)]
    """
    return load(Recipe.of({"expression.regex": expression}, options), for_lookup=False)


def explain(
    grammar: Grammar | Sources, analysis: str, form: str | None = None, **options: "Unpack[Options]"
) -> Explanation:
    """As `Grammar.explain`, for a grammar or for what `compile` takes.

    >>> import morfa
    >>> lexicon = {"n.lexc": "Multichar_Symbols +Pl\\nLEXICON Root\\nox+Pl:oxs # ;"}
    >>> explanation = morfa.explain(lexicon, "ox+Pl", "oxen")
    >>> explanation.verdict, str(explanation.causes[0].places[0])
    ('blocked', 'n.lexc:3')
    """
    return run_explain(_recipe_of(grammar, options), analysis, form)


def test(
    grammar: Grammar | Sources,
    *files: StrPath,
    ignore_extra_analyses: bool = False,
    direction: Literal["analyze", "generate"] | None = None,
    group: str | None = None,
    type: str | None = None,
    **options: "Unpack[Options]",
) -> Report:
    """As `Grammar.test`, for a grammar or for what `compile` takes.

    >>> import morfa
    >>> report = morfa.test({"n.lexc": "LEXICON Root\\nox # ;\\n!!€ oxen: ox"})
    >>> report.passed, report.failures[0].name
    (False, 'generate ox')
    """
    recipe = _recipe_of(grammar, options)
    return run_tests(recipe, files, ignore_extra_analyses, direction, group, type)


# pytest would take it for a test of any module that imports it.
test.__dict__["__test__"] = False


def _recipe_of(grammar: Grammar | Sources, options: Options) -> Recipe:
    if isinstance(grammar, Grammar):
        return grammar._recipe._replace(options={**grammar._recipe.options, **options})
    if isinstance(grammar, Transducer):
        raise TypeError("expected a grammar, and the result of an operation has no sources")
    return Recipe.of(grammar, options)
