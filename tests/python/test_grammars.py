import os
from pathlib import Path

import pytest

import morfa

MISSING = "LEXICON Root\ncat # ;\ndog Nuons ;\nox Nouns ;\nLEXICON Nouns\n# ;\n"


@pytest.mark.parametrize("name", ["n.morfa", "n.att", "n.hfst", "n.hfstol"])
def test_each_format_is_written_and_opened(nouns, name):
    nouns.save(name)
    assert morfa.open(Path(name)).analyze("fox") == nouns.analyze("fox")


def test_what_a_format_cannot_hold_is_a_warning(nouns):
    with pytest.warns(UserWarning, match="weights"):
        nouns.save("net.bin", format="foma")
    assert morfa.open("net.bin").analyze("foxes") == nouns.analyze("foxes")


def test_files_that_hfst_and_foma_wrote_open(repository):
    for path in (repository / "tests/it/formats/kept").iterdir():
        net = morfa.open(path)
        analysis, form = next(net.pairs())
        assert form in map(str, net.generate(analysis))


@pytest.mark.parametrize(
    "look_up",
    [
        lambda net: net.analyze("zzz") + net.analyze("foxes"),
        lambda net: net.analyze_many(["foxes"])[0],
        lambda net: net.analyze_text("foxes")[0].readings,
    ],
)
def test_an_analyzer_stored_as_hfst_does_needs_inverting_and_says_so(nouns, look_up):
    nouns.save("analyzer.hfstol", invert=True)
    assert look_up(morfa.open("analyzer.hfstol", invert=True)) == nouns.analyze("foxes")
    wrong = morfa.open("analyzer.hfstol")
    with pytest.warns(UserWarning, match="add `invert=True`"):
        assert look_up(wrong) == []
    assert look_up(wrong) == []


def test_saving_spares_sources_and_inputs(nouns):
    nouns.save("in.hfst")
    with pytest.raises(morfa.Error, match="is a source"):
        nouns.save("nouns.lexc", format="att")
    with pytest.raises(morfa.Error, match="is an input"):
        morfa.open("in.hfst").save("in.hfst", invert=True)


def test_paths_and_texts_mix(folder):
    grammar = morfa.compile([Path("nouns.lexc"), {"r.regex": '"^" -> i'}])
    assert str(grammar.generate("cat+N+Pl")[0]) == "catis"
    assert grammar.files == [str(folder / "nouns.lexc")]
    assert repr(grammar).startswith("<morfa.Grammar nouns.lexc and 1 more: ")


def test_warnings_are_objects_that_print_as_on_the_command_line(command):
    Path("w.lexc").write_text(MISSING)
    for _ in ("compiled", "from the cache"):
        (warning,) = morfa.compile("w.lexc").warnings
        assert (warning.severity, warning.file, warning.line) == ("warning", "w.lexc", 3)
        assert warning.edits == (morfa.Edit("w.lexc", 3, 5, 3, 10, "Nouns"),)
        assert str(warning) in command("compile", "w.lexc", "-o", "w.morfa").stderr
    assert morfa.compile("w.lexc", allow=iter([warning.name])).warnings == []
    with pytest.raises(morfa.Error, match=r'allow=\["NAME"\]'):
        morfa.compile("w.lexc", deny_warnings=True)


@pytest.mark.parametrize("name", ["bad.lexc", "absent.lexc", "spansh"])
def test_errors_print_as_on_the_command_line(command, name):
    Path("bad.lexc").write_text("LEXICON Root\na b c ;\nd e f ;\n")
    with pytest.raises(morfa.Error) as caught:
        morfa.compile([name])
    printed = command("compile", name, "-o", "n.morfa").stderr.rstrip()
    assert str(caught.value) == printed.replace("--dialect foma", 'dialect="foma"')
    first = caught.value.messages[0]
    assert (first.file, first.line) == (("bad.lexc", 2) if name == "bad.lexc" else (None, None))


def test_options_reach_the_compiler(folder):
    Path("old.lexc").write_bytes("LEXICON Root\nniño # ;".encode("latin1"))
    with pytest.raises(morfa.Error, match='encoding="latin1"'):
        morfa.open("old.lexc")
    assert morfa.open("old.lexc", encoding="latin1", dialect="hfst", threads=1).analyze("niño")
    with pytest.raises(morfa.Error, match="max_memory=MB"):
        morfa.regex("[a|b]* a [a|b]^24", max_memory=1)
    with pytest.raises(morfa.Error, match="max_depth=N"):
        morfa.regex("[[[[a]]]]", max_depth=2)
    Path("loud.regex").write_text("s -> S")
    with Path("morfa.toml").open("a") as manifest:
        manifest.write('[targets.loud]\nafter = ["loud.regex"]\n')
    assert morfa.open(folder, target="loud").analyze("catS")


def test_the_cache_follows_edits_and_can_be_left_out():
    morfa.open(".", cache=False)
    assert not os.path.exists("cache")
    assert not morfa.open(".").analyze("catz") and os.listdir("cache/morfa")
    Path("spelling.xfst").write_text("regex {^s} -> z ;")
    assert morfa.open(".").analyze("catz")


def test_a_working_folder_that_is_gone_is_no_obstacle(folder, monkeypatch):
    os.mkdir("gone")
    monkeypatch.chdir("gone")
    os.rmdir(folder / "gone")
    assert morfa.open(folder).analyze("cat") and morfa.regex("a").analyze("a")


def test_a_grammar_finds_its_sources_from_another_folder(nouns, monkeypatch):
    os.mkdir("elsewhere")
    monkeypatch.chdir("elsewhere")
    Path("t.yaml").write_text("Tests:\n  cats:\n    cat+N+Pl: cats\n")
    assert nouns.explain("cat+N+Pl", "cats").verdict == "given"
    assert nouns.test("t.yaml").passed
