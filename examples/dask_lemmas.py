"""Count the lemmas in a folder of texts, on the workers of a Dask cluster.

    python examples/dask_lemmas.py GRAMMAR FOLDER [--scheduler ADDRESS | --one-process]

Needs `pip install "dask[distributed]"`. With no scheduler, it starts a cluster on this machine.
Each worker needs morfa, and must see the folder at the same path. It does not need the grammar's
sources: the net is compiled here, and sent to each worker once.
"""

import argparse
import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from dask.distributed import Client

import morfa

# Lines are analyzed about this many characters at a time, so a file may be larger than memory.
BLOCK = 1 << 20
# So many counts are added up by one task, so that no machine holds all of them at once.
FAN_IN = 8


@dataclass
class Counts:
    """A word counts once for each lemma that it may have."""

    lemmas: Counter[str] = field(default_factory=Counter)
    unknown: Counter[str] = field(default_factory=Counter)


def count_file(analyzer: morfa.Analyzer, path: Path) -> Counts:
    counts = Counts()
    try:
        with path.open(encoding="utf-8-sig") as file:
            while lines := file.readlines(BLOCK):
                for token in analyzer.analyze_text("".join(lines)):
                    if not any(map(str.isalpha, token.text)):
                        continue
                    counts.lemmas.update({reading.lemma for reading in token.readings})
                    if not token.readings:
                        counts.unknown[token.text] += 1
    except UnicodeDecodeError as error:
        raise ValueError(f"{path} is not UTF-8: {error.reason}") from None
    return counts


def add_up(parts: Iterable[Counts]) -> Counts:
    total = Counts()
    for part in parts:
        total.lemmas.update(part.lemmas)
        total.unknown.update(part.unknown)
    return total


def count_here(analyzer: morfa.Analyzer, paths: list[Path]) -> Counts:
    return add_up(count_file(analyzer, path) for path in paths)


def count_on_cluster(client: Client, analyzer: morfa.Analyzer, paths: list[Path]) -> Counts:
    # A worker's threads share its one copy.
    shared = client.scatter(analyzer, broadcast=True, hash=False)
    parts = client.map(count_file, [shared] * len(paths), paths, pure=False)
    while len(parts) > FAN_IN:
        groups = [parts[start : start + FAN_IN] for start in range(0, len(parts), FAN_IN)]
        parts = [client.submit(add_up, group) for group in groups]
    return add_up(client.gather(parts))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("grammar")
    parser.add_argument("folder", type=Path, help="searched for *.txt, at any depth")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--scheduler", metavar="ADDRESS", help="that of a running cluster")
    where.add_argument("--one-process", action="store_true", help="use no cluster")
    options = parser.parse_args()
    paths = sorted(path for path in options.folder.resolve().rglob("*.txt") if path.is_file())
    if not paths:
        sys.exit(f"there is no .txt file in {options.folder}")
    analyzer = morfa.open(options.grammar)
    if options.one_process:
        counts = count_here(analyzer, paths)
    else:
        settings = {} if options.scheduler else {"dashboard_address": None}
        with Client(options.scheduler, **settings) as client:
            counts = count_on_cluster(client, analyzer, paths)
    for mark, counter in (("", counts.lemmas), ("*", counts.unknown)):
        for word, count in sorted(counter.items(), key=lambda item: (-item[1], item[0])):
            print(f"{count}\t{mark}{word}")


if __name__ == "__main__":
    try:
        main()
    except (morfa.Error, OSError, ValueError) as error:
        sys.exit(str(error))
