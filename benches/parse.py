"""Times `morfa parse` against NLTK's Viterbi parser, and checks that the best scores agree.

Usage: python3 benches/parse.py MORFA lexical|dense [WORDS]

Needs `pip install nltk`. Each grammar is a seeded random PCFG of 5,000 rules. NLTK takes minutes.
"""

import math
import random
import resource
import subprocess
import sys
import tempfile
import time

import nltk

RULES = 5000
# Categories, rules that rewrite to a word, and the seed.
SHAPES = {"lexical": (30, 4500, 2), "dense": (50, 1000, 1)}


def make(size: int, lexical: int, seed: int) -> tuple[str, list[str]]:
    """A grammar's text, and 40 of its words."""
    rng = random.Random(seed)
    categories = ["S"] + [f"C{number}" for number in range(1, size)]
    words = [f"w{number}" for number in range(lexical // 5)]
    rules: set[tuple[str, str]] = set()
    while len(rules) < lexical:
        rules.add((rng.choice(categories), f"'{rng.choice(words)}'"))
    used = sorted({side.strip("'") for _, side in rules})
    while len(rules) < RULES:
        parent = rng.choice(categories)
        rules.add((parent, " ".join(rng.choices(categories, k=rng.choice([2, 2, 2, 2, 3])))))
    lines = []
    for category in categories:
        sides = sorted(side for parent, side in rules if parent == category)
        # Words get most of the mass, which keeps the grammar consistent.
        weights = [rng.random() * (12 if side[0] == "'" else 1) + 0.01 for side in sides]
        total = sum(weights)
        weighted = zip(sides, weights, strict=True)
        lines += [f"{category} -> {s} [{w / total:.12f}]\n" for s, w in weighted]
    return "".join(lines), rng.choices(used, k=40)


def main(morfa: str, shape: str, length: str = "40") -> None:
    grammar, words = make(*SHAPES[shape])
    words = words[: int(length)]
    with tempfile.NamedTemporaryFile("w", suffix=".cfg") as file:
        file.write(grammar)
        file.flush()
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        line = subprocess.check_output([morfa, "parse", file.name, " ".join(words)], text=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    ours = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    score = float(line.split("\t")[1])
    print(f"morfa  {ours:8.3f} s  {score}", flush=True)

    parser = nltk.ViterbiParser(nltk.PCFG.fromstring(grammar), max_time=None)
    start = time.process_time()
    best = next(parser.parse(words)).prob()
    theirs = time.process_time() - start
    print(f"NLTK   {theirs:8.3f} s  {best}  ({theirs / ours:.0f} times as long)")
    if not math.isclose(score, best, rel_tol=1e-9):
        sys.exit("the best scores differ")


if __name__ == "__main__":
    main(*sys.argv[1:])
