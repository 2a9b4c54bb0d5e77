"""What a grammar's own tests found."""

import os
from collections.abc import Iterable
from dataclasses import dataclass

from ._sources import Recipe, StrPath, path_of, working_folder


@dataclass(frozen=True)
class Failure:
    """A test that failed. `name` says what was tried, and `line` is None for a whole file."""

    file: str
    line: int | None
    group: str
    name: str
    problems: list[str]

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}:{self.line}"
        return "\n  ".join([f"{place}: {self.name}", *self.problems])


@dataclass(frozen=True)
class Suite:
    """The tests of one file: how many there are, which failed, or why they could not be run."""

    file: str
    tests: int
    failures: list[Failure]
    error: str | None


@dataclass(frozen=True)
class Report:
    """The tests of each file. It is true if they `passed`, and prints as what went wrong."""

    suites: list[Suite]

    @property
    def failures(self) -> list[Failure]:
        """Those of all the files."""
        return [failure for suite in self.suites for failure in suite.failures]

    @property
    def passed(self) -> bool:
        """Whether there are tests, and each was run and passed."""
        has_problem = any(suite.failures or suite.error for suite in self.suites)
        return bool(self.suites) and not has_problem

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        if not self.suites:
            return "no test was found"
        errors = [suite.error for suite in self.suites if suite.error]
        failed = len(self.failures)
        tally = f"{sum(suite.tests for suite in self.suites) - failed} passed, {failed} failed"
        return "\n".join([*errors, *map(str, self.failures), tally])


def run_tests(
    recipe: Recipe,
    files: Iterable[StrPath],
    ignore_extra_analyses: bool,
    direction: str | None,
    group: str | None,
    net_type: str | None,
) -> Report:
    paths = [path_of(file) for file in files]
    if working_folder() != recipe.folder:
        paths = [os.path.abspath(path) for path in paths]
    suites = recipe.sources().test(paths, ignore_extra_analyses, direction, group, net_type)
    return Report(
        [
            Suite(file, tests, [Failure(file, *failure) for failure in failures], error)
            for file, tests, failures, error in suites
        ]
    )
