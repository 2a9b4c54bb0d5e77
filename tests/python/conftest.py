"""These tests run against the installed package: `pip install '.[dev]' && pytest`."""

import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import morfa

NOUNS = """\
Multichar_Symbols +N +V +Sg +Pl
LEXICON Root
cat Noun ;
fox Noun ;
ёж Noun ;
New% York+N:New% York # ;
fox+V:fox # "weight: 0.1" ;
LEXICON Noun
+N+Sg:0 # ;
+N+Pl:^s # ;
"""
SPELLING = 'regex "^" -> e || x _ .o. "^" -> 0 ;\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test works in a project of its own, with a cache of its own."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.delenv("MORFA_CACHE", raising=False)
    (tmp_path / "nouns.lexc").write_text(NOUNS, "utf-8")
    (tmp_path / "spelling.xfst").write_text(SPELLING, "utf-8")
    (tmp_path / "morfa.toml").write_text('sources = ["nouns.lexc", "spelling.xfst"]\n')
    return tmp_path


@pytest.fixture
def nouns(folder):
    return morfa.open(".")


@pytest.fixture
def repository():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def executable():
    return Path(sysconfig.get_path("scripts"), "morfa")


@pytest.fixture
def command(executable):
    """Runs the `morfa` command that came with the package."""
    return lambda *arguments: subprocess.run(
        [executable, *arguments], capture_output=True, encoding="utf-8", timeout=60, check=False
    )


@pytest.fixture
def python():
    """Runs another Python, which must succeed, and gives what it prints."""

    def run(*arguments):
        done = subprocess.run(
            [sys.executable, *arguments],
            capture_output=True,
            encoding="utf-8",
            timeout=120,
            check=False,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run
