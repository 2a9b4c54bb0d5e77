"""The measurements of docs/speed.md that no single command makes. Linux only.

measure.py ranking TREEBANK.conllu
measure.py typos TEXT > typos.txt
measure.py latency typos.txt COMMAND...
"""

import itertools
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

MORFA = os.environ.get("MORFA", "morfa")

# The English sample's tags for the Penn tags of nouns, verbs and adjectives.
TAGS = {
    "NN": "+Noun+Sing",
    "NNS": "+Noun+Plur",
    "VB": "+Verb+Inf",
    "VBP": "+Verb+Inf",
    "VBZ": "+Verb+Pres+3p+Sing",
    "VBD": "+Verb+Past",
    "VBN": "+Verb+PastPart",
    "VBG": "+Verb+PresPart",
    "JJ": "+Adj",
    "JJR": "+Adj+Comp",
    "JJS": "+Adj+Sup",
}


def analyses(net: str, words: set[str]) -> dict[str, list[str]]:
    command = [MORFA, "analyze", net]
    output = subprocess.check_output(command, input="\n".join(words), text=True)
    found: dict[str, list[str]] = {}
    for line in filter(None, output.split("\n")):
        word, analysis = line.split("\t")
        found.setdefault(word, []).append(analysis)
    return found


def ranking(treebank: str, folds: int = 5) -> None:
    """How often the English sample's first analysis is the treebank's, on held-out tokens."""
    rows = [line.split("\t") for line in Path(treebank).read_text("utf-8").splitlines()]
    tokens = [
        (row[1].lower(), row[2].lower() + TAGS[row[4]])
        for row in rows
        if len(row) == 10
        and row[0].isdigit()
        and row[3] in ("NOUN", "VERB", "ADJ")
        and row[4] in TAGS
    ]
    words = {word for word, _ in tokens}
    plain = analyses("english", words)
    tokens = [(word, gold) for word, gold in tokens if gold in plain[word]]
    results: dict[str, list[tuple[bool, bool]]] = {"before": [], "words": [], "analyses": []}
    with tempfile.TemporaryDirectory() as folder:
        corpus, net = Path(folder, "corpus"), str(Path(folder, "ranked.morfa"))
        for fold in range(folds):
            start, end = (len(tokens) * edge // folds for edge in (fold, fold + 1))
            for name, outcomes in results.items():
                ranked = plain
                if name != "before":
                    kept = 1 if name == "words" else 2
                    lines = ("\t".join(token[:kept]) for token in tokens[:start] + tokens[end:])
                    corpus.write_text("\n".join(lines), "utf-8")
                    subprocess.check_call([MORFA, "learn", "weights", "english", corpus, "-o", net])
                    ranked = analyses(net, words)
                outcomes += [
                    (ranked[w][0] == gold, len(plain[w]) > 1) for w, gold in tokens[start:end]
                ]
    for name, outcomes in results.items():
        every = [is_right for is_right, _ in outcomes]
        hard = [is_right for is_right, is_ambiguous in outcomes if is_ambiguous]
        shares = [f"{statistics.mean(part):.1%} of {len(part)}" for part in (every, hard)]
        print(f"{name:9} all: {shares[0]}   ambiguous: {shares[1]}")


def typos(text: str, count: int = 500) -> None:
    """Distinct lower-case words of the text, each with one or two random edits."""
    rng = random.Random(1)
    words = re.findall(r"[^\W\d_]+", Path(text).read_text("utf-8"))
    words = sorted({word for word in words if word.islower() and len(word) > 2})
    letters = sorted(set("".join(words)))
    for word in rng.sample(words, count):
        for _ in range(rng.choice([1, 2])):
            at, (added, removed) = rng.randrange(len(word)), rng.choice([(0, 1), (1, 1), (1, 0)])
            word = word[:at] + rng.choice(letters) * added + word[at + removed :]
        print(word)


def latency(words: str, *command: str) -> None:
    """The CPU time of each answer, which ends with a blank line."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, bufsize=1) as speller:
        assert speller.stdin and speller.stdout
        clock = []
        for word in Path(words).read_text("utf-8").split():
            print(word, file=speller.stdin)
            while speller.stdout.readline().strip():
                pass
            threads = Path(f"/proc/{speller.pid}/task").glob("*/schedstat")
            clock.append(sum(int(thread.read_text().split()[0]) for thread in threads) / 1e6)
    times = [after - before for before, after in itertools.pairwise(clock)]
    print(
        f"start and first word {clock[0]:.1f} ms, median {statistics.median(times):.2f} ms, ",
        end="",
    )
    print(f"95th percentile {statistics.quantiles(times, n=20)[-1]:.2f} ms")


if __name__ == "__main__":
    tasks: dict[str, Callable[..., None]] = {"ranking": ranking, "typos": typos, "latency": latency}
    tasks[sys.argv[1]](*sys.argv[2:])
