#!/usr/bin/env python3
"""Time a grammar in morfa and in the installed foma or HFST.

    benches/peers.py FOLDER [--words FILE]

FOLDER holds a morfa.toml, or a file `sources` that lists the cascade (and `options`, with flags).
Two-level grammars are built by HFST and the others by foma. Needs Python 3.11 and a release build.
"""

import argparse
import itertools
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from dataclasses import dataclass
from pathlib import Path

LINES = 100_000


@dataclass(order=True)
class Cost:
    seconds: float
    megabytes: float


def measure(commands: list[str], folder: Path, runs: int = 1) -> Cost:
    """The quickest of some runs of shell commands, and its largest process."""
    costs = []
    for _ in range(runs):
        with tempfile.TemporaryFile() as errors:
            began = time.perf_counter()
            shell = ["bash", "-e", "-o", "pipefail", "-c", "\n".join(commands)]
            process = subprocess.Popen(
                shell,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=errors,
            )
            _, status, usage = os.wait4(process.pid, 0)
            costs.append(Cost(time.perf_counter() - began, usage.ru_maxrss / 1024))
            if status:
                errors.seek(0)
                said = errors.read()[-2000:].decode(errors="replace")
                sys.exit(f"failed: {'; '.join(commands)}\n{said}")
    return min(costs)


def cascade(folder: Path) -> tuple[list[Path], list[str]]:
    """The sources in order, and morfa's arguments for compiling them."""
    if (folder / "morfa.toml").exists():
        patterns = tomllib.loads((folder / "morfa.toml").read_text("utf-8-sig"))["sources"]
        return list(
            dict.fromkeys(path for pattern in patterns for path in sorted(folder.glob(pattern)))
        ), ["."]
    names = (folder / "sources").read_text().split()
    flags = (folder / "options").read_text().split() if (folder / "options").exists() else []
    return [folder / name for name in names], flags + names


def escape_angles(lexc: str) -> str:
    """foma and HFST 3.16 refuse a bare > in a form, which to later HFST and morfa is a letter."""
    lines, in_regex = [], False
    for line in lexc.split("\n"):
        code = re.findall(r"^(?:%.|[^!])*", line)[0]
        comment = line[len(code) :]
        if in_regex or code.lstrip().startswith("<"):
            in_regex = ";" not in code
        elif " = " not in code:
            code = re.sub(
                r'%.|"[^"]*"|>', lambda found: found[0] if found[0] != ">" else "%>", code
            )
        lines.append(code + comment)
    return "\n".join(lines)


def hfst_build(lexicon: Path, rules: list[Path], work: Path) -> list[str]:
    steps = [f"hfst-lexc -q {lexicon} -o {work}/0.hfst"]
    for number, rule in enumerate(rules):
        stage, name = work / "stage.hfst", shlex.quote(str(rule))
        if rule.suffix.startswith(".twol"):
            steps.append(f"hfst-twolc -q -i {name} -o {stage}")
            apply = "hfst-compose-intersect"
        else:
            steps.append(
                f"(cd {shlex.quote(str(rule.parent))}; "
                f"(cat {name}; echo; echo save stack {stage}) | hfst-xfst -q -p)"
            )
            apply = "hfst-compose -F"
        steps.append(
            f"{apply} -1 {work}/{number}.hfst -2 {stage} "
            f"| hfst-minimize -o {work}/{number + 1}.hfst"
        )
    last = work / f"{len(rules)}.hfst"
    return [
        *steps,
        f"hfst-fst2fst -w {last} -o {work}/generate.hfstol",
        f"hfst-invert {last} | hfst-fst2fst -w -o {work}/analyze.hfstol",
    ]


def foma_build(lexicon: Path | None, rules: list[Path], work: Path) -> list[str]:
    steps = []
    for number, source in enumerate([lexicon, *rules] if lexicon else rules):
        read = "read lexc" if source == lexicon else "source"
        commands = ["-e", f"{read} {source.name}", "-e", "define Stage;", "-e", "clear stack"]
        if number:
            commands += [
                "-e",
                "set flag-is-epsilon ON",
                "-e",
                f'regex @"{work}/net.foma" .o. Stage;',
            ]
        else:
            commands += ["-e", "push Stage"]
        steps.append(
            f"cd {shlex.quote(str(source.parent))}; "
            + shlex.join(["foma", "-q", *commands, "-e", f"save stack {work}/net.foma", "-s"])
        )
    return steps


def compare(folder: Path, words: Path | None, morfa: str, work: Path) -> None:
    sources, arguments = cascade(folder)
    ours = measure(
        [shlex.join([morfa, "compile", *arguments, "-o", f"{work}/net.morfa"])], folder, 3
    )
    lexicons = [source.read_text("utf-8-sig") for source in sources if source.suffix == ".lexc"]
    lexicon, rules = work / "all.lexc", [source for source in sources if source.suffix != ".lexc"]
    lexicon.write_text(escape_angles("\n".join(lexicons)), "utf-8")
    two_level = any(rule.suffix.startswith(".twol") for rule in rules)
    peer = "HFST" if two_level else "foma"
    print(f"compile   morfa {ours.seconds:.3f} s, {ours.megabytes:.0f} MB", end="", flush=True)
    if not shutil.which("hfst-lexc" if two_level else "foma"):
        sys.exit(f"; {peer} is not installed")
    theirs = measure(
        hfst_build(lexicon, rules, work)
        if two_level
        else foma_build(lexicon if lexicons else None, rules, work),
        folder,
    )
    print(
        f"; {peer} {theirs.seconds:.2f} s, {theirs.megabytes:.0f} MB; "
        f"{theirs.seconds / ours.seconds:.1f} times"
    )

    # The runtime that did not build the net gets it through `morfa convert`.
    convert = f"{shlex.quote(morfa)} convert net.morfa"
    both_ways = [
        f"{convert} --to hfstol -o generate.hfstol",
        f"{convert} --to hfstol --invert -o analyze.hfstol",
    ]
    measure([f"{convert} --to foma -o net.foma"] if two_level else both_ways, work)
    for direction, side in (("analyze", "--lower"), ("generate", "--upper")):
        if words and direction == "analyze":
            inputs = words.read_text("utf-8-sig").split()
        else:
            sample = [morfa, "words", "net.morfa", side, "--random", "--limit", "5000"]
            inputs = subprocess.run(
                sample, cwd=work, check=True, capture_output=True, encoding="utf-8"
            ).stdout.splitlines()
        (work / "inputs").write_text(
            "".join(line + "\n" for line in itertools.islice(itertools.cycle(inputs), LINES)),
            "utf-8",
        )
        rivals = {
            "flookup": f"-b {'-i' if direction == 'generate' else ''} net.foma",
            "hfst-optimized-lookup": f"{direction}.hfstol",
        }
        seconds = {
            name: measure([f"{name} {flags} < inputs"], work).seconds
            for name, flags in rivals.items()
            if shutil.which(name)
        }
        mine = measure(
            [f"{shlex.quote(morfa)} {direction} --exact --threads 1 --no-cache net.morfa < inputs"],
            work,
            3,
        ).seconds
        listed = "; ".join(f"{name} {taken:.2f} s" for name, taken in seconds.items())
        print(
            f"{direction:9} morfa {mine:.3f} s; {listed}; {min(seconds.values()) / mine:.1f} times"
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--words",
        type=Path,
        help="words to analyze; by default, a seeded sample of the grammar's own",
    )
    parser.add_argument(
        "--morfa", type=Path, default=Path(__file__).parent.parent / "target/release/morfa"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        compare(options.folder.resolve(), options.words, str(options.morfa.resolve()), Path(work))


if __name__ == "__main__":
    main()
