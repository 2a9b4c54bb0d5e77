"""What a wheel holds beside the module: the command, types and examples."""

import doctest
import inspect
import os
import re
import subprocess
import textwrap
from importlib import metadata
from pathlib import Path

import pytest

import morfa


def test_the_command_is_the_binary_itself(executable, command, python):
    assert not executable.read_bytes().startswith(b"#!")
    assert command("analyze", ".", "cats").stdout == "cats\tcat+N+Pl\n\n"
    assert python("-m", "morfa", "analyze", ".", "cats") == "cats\tcat+N+Pl\n\n"


@pytest.mark.skipif(os.name != "posix", reason="stand-ins are links")
def test_the_command_stands_in_for_hfst(command):
    assert command("stand-ins", "bin").returncode == 0
    subprocess.run(["bin/hfst-lexc", "nouns.lexc", "-o", "n.hfst"], check=True)
    assert morfa.open("n.hfst").analyze("cat")


def test_there_is_one_version(command):
    assert command("--version").stdout == f"morfa {morfa.__version__}\n"
    assert metadata.version("morfa") == morfa.__version__


def test_the_stubs_match_the_module(python):
    assert "Success" in python("-m", "mypy.stubtest", "morfa")


def test_a_users_program_is_checked_against_the_types(python):
    Path("user.py").write_text("""
import morfa
net = morfa.open("english", invert=False) @ morfa.regex("a -> b")
lemmas: list[str] = [r.lemma for t in net.analyze_text("a") for r in sorted(t.readings)]
cut: bool = net.analyze_many(iter(["a"]), limit=1)[0].truncated
forms: dict[str, str] = dict(net.paradigm("a"))
net.analyze(1)  # type: ignore[arg-type]
morfa.open("english", inverted=True)  # type: ignore[call-arg]
""")
    assert "Success" in python("-m", "mypy", "--strict", "user.py")


def documented():
    yield "morfa", morfa
    for name in morfa.__all__:
        yield name, (item := getattr(morfa, name))
        for member, value in vars(item).items() if isinstance(item, type) else ():
            is_code = inspect.isroutine(value) or inspect.isgetsetdescriptor(value)
            if not member.startswith("_") and (is_code or isinstance(value, property)):
                yield f"{name}.{member}", value


def run_examples(name, text):
    examples = doctest.DocTestParser().get_doctest(text, {}, name, name, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.failed == 0
    return outcome.attempted


@pytest.mark.parametrize("name", list(dict(documented())))
def test_each_item_has_a_docstring_whose_examples_run(name):
    item = dict(documented())[name]
    assert item.__doc__
    assert (run_examples(name, item.__doc__) > 0) == (">>>" in item.__doc__)


def test_the_manuals_examples_run(repository):
    page = (repository / "docs/python.md").read_text("utf-8")
    assert run_examples("python.md", "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.S))) > 15


def test_the_readmes_python_runs(repository, python):
    readme = (repository / "README.md").read_text("utf-8")
    programs = re.findall(r"```python\n(.*?)```", readme, re.S)
    assert programs
    python("-c", textwrap.dedent("".join(programs)))
