"""Time lookup from Python, beside the packages hfst, pyhfst and hfst-optimized-lookup.

    python benches/packages.py TEXT SOURCE...

Needs `pip install . hfst pyhfst hfst-optimized-lookup`. The sources are compiled to one .hfstol
file, which all four open, and their answers are checked to be the same. It has no weights, as
hfst-optimized-lookup reads none.

Each figure is the best of several rounds, in CPU time of all threads, and the packages take turns.
A round opens the net anew, so that no word is remembered from the last. It goes through the words
once, and keeps the results to the end, with the garbage collector on.
"""

import argparse
import gc
import itertools
import re
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import hfst
import hfst_optimized_lookup
import pyhfst

import morfa

FLAG = re.compile(r"@[PNRDCU]\.[^@]*@|@_EPSILON_SYMBOL_@")


@dataclass
class Way:
    """A way to look words up: `prepare` opens the net, and gives the function to time."""

    name: str
    prepare: Callable[[], Callable[[list[str]], Any]]


def one_by_one(look_up: Callable[[str], Any]) -> Callable[[list[str]], Any]:
    return lambda words: [look_up(word) for word in words]


def with_outputs(analyzer: morfa.Analyzer) -> Callable[[list[str]], Any]:
    """morfa makes a reading's str only when it is asked for, where the others always do."""
    return lambda words: [[each.output for each in found] for found in analyzer.analyze_many(words)]


def ways(net: str, opened: Callable[[], morfa.Analyzer]) -> tuple[list[Way], list[Way]]:
    """The others', and morfa's."""
    optimized = hfst_optimized_lookup.TransducerFile
    theirs = [
        Way("hfst", lambda: one_by_one(hfst.HfstInputStream(net).read().lookup)),
        Way("pyhfst", lambda: one_by_one(pyhfst.HfstInputStream(net).read().lookup)),
        Way("hfst-optimized-lookup", lambda: one_by_one(optimized(net).lookup)),
        Way("the same, bulk_lookup", lambda: optimized(net).bulk_lookup),
    ]
    ours = [
        Way("morfa, analyze", lambda: one_by_one(opened().analyze)),
        Way("morfa, analyze_many", lambda: opened().analyze_many),
        Way("the same, and each .output", lambda: with_outputs(opened())),
    ]
    return theirs, ours


def check_agreement(theirs: list[Way], analyzer: morfa.Analyzer, words: list[str]) -> None:
    expected = [set(map(str, found)) for found in analyzer.analyze_many(words, exact=True)]
    for way in theirs[:3]:
        for word, wanted, found in zip(words, expected, way.prepare()(words), strict=True):
            outputs = {FLAG.sub("", each if isinstance(each, str) else each[0]) for each in found}
            if outputs != wanted:
                sys.exit(f"{way.name} gives {outputs} for {word!r}, and morfa {wanted}")


def microseconds(way: Way, words: list[str]) -> float:
    """For each word."""
    run = way.prepare()
    run(["warm"])
    # Python keeps the UTF-8 of a string that has been encoded once.
    fresh = "\n".join(words).split("\n")
    gc.collect()
    began = time.process_time()
    results = run(fresh)
    seconds = time.process_time() - began
    del results
    return seconds / len(words) * 1e6


def compare(title: str, words: list[str], theirs: list[Way], ours: list[Way], rounds: int) -> None:
    times = [[microseconds(way, words) for way in theirs + ours] for _ in range(rounds)]
    best = [min(column) for column in zip(*times, strict=True)]
    fastest = min(best[: len(theirs)])
    print(f"\n{title}: {len(words):,} words, {len(set(words)):,} distinct")
    for way, taken in zip(theirs + ours, best, strict=True):
        ratio = f"  {fastest / taken:5.1f} times the fastest other" if way in ours else ""
        print(f"  {way.name:28} {taken:7.2f} µs a word{ratio}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("text", type=Path, help="running text in the grammar's language")
    parser.add_argument("sources", nargs="+")
    parser.add_argument("--rounds", type=int, default=7)
    options = parser.parse_args()
    words = re.findall(r"\w+", options.text.read_text("utf-8"))
    distinct = list(dict.fromkeys(words))
    with tempfile.TemporaryDirectory() as folder:
        net = str(Path(folder, "analyzer.hfstol"))
        morfa.compile(options.sources).save(net, format="hfstol-unweighted", invert=True)

        def opened() -> morfa.Analyzer:
            return morfa.open(net, invert=True, cache=False)

        theirs, ours = ways(net, opened)
        check_agreement(theirs, opened(), distinct)
        # A corpus lies between the first two, as ever fewer of its words are new.
        repeated = list(itertools.islice(itertools.cycle(words), 100_000))
        compare("The text, over and over", repeated, theirs, ours, options.rounds)
        compare("The text", words, theirs, ours, options.rounds)
        compare("Each word once", distinct, theirs, ours, options.rounds)


if __name__ == "__main__":
    main()
