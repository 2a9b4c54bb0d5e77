//! The samples under `lexicons/`, and `morfa new`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::Project;

const SAMPLES: [&str; 5] = ["english", "english-guesser", "porter", "spanish", "spanish-guesser"];

fn lexicons() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("lexicons")
}

fn compile(sample: &str) -> morfa::Analyzer {
    let compiled = morfa::Compiler::new().source(lexicons().join(sample)).compile().unwrap();
    assert!(compiled.warnings().is_empty(), "{sample}: {}", compiled.warnings()[0]);
    compiled.analyzer().unwrap()
}

/// Whole paradigms from the sources, so that an edit to a lexicon shows in `cargo insta review`.
fn paradigms(sample: &str, lemmas: &[&str]) -> String {
    let project = Project::new(&[]);
    compile(sample).save(project.path("net.morfa")).unwrap();
    let paradigm =
        |lemma: &&str| project.run(&["paradigm", "net.morfa", lemma, "--limit", "70"]).success();
    lemmas.iter().map(paradigm).collect::<Vec<_>>().join("\n")
}

#[test]
fn english_paradigms() {
    let lemmas = [
        "bake", "cook", "kiss", "city", "die", "stop", "panic", "foot", "go", "be", "good",
        "happy", "big", "grace", "disgrace", "allure", "fair", "nation", "America",
    ];
    insta::assert_snapshot!(paradigms("english", &lemmas));
}

#[test]
fn spanish_paradigms() {
    let verbs = [
        "cantar",
        "comer",
        "vivir",
        "pensar",
        "dormir",
        "pedir",
        "jugar",
        "conocer",
        "averiguar",
        "huir",
        "ser",
        "ir",
        "mantener",
    ];
    insta::assert_snapshot!(paradigms(
        "spanish",
        &[&verbs[..], &["luz", "canción", "joven", "francés"]].concat()
    ));
}

#[test]
fn guessers_put_the_likeliest_form_first() {
    let first = |sample: &str, analyses: &[&str]| -> String {
        let guesser = compile(sample);
        analyses
            .iter()
            .map(|analysis| {
                format!("{analysis}\t{}\n", guesser.generate(analysis).outputs().next().unwrap())
            })
            .collect()
    };
    let english = [
        "blick+Verb+Past",
        "frob+Verb+PresPart",
        "glory+Noun+Plur",
        "snarfy+Adj+Comp",
        "go+Verb+Past",
    ];
    let spanish = [
        "tuitear+Verb+PretInd+1p+Sing",
        "blorecer+Verb+PresInd+1p+Sing",
        "zatiz+Noun+Fem+Plur",
        "ir+Verb+PresInd+1p+Sing",
    ];
    insta::assert_snapshot!(
        first("english-guesser", &english) + &first("spanish-guesser", &spanish)
    );
}

#[test]
fn porter_stems() {
    let porter = compile("porter");
    let words = fs::read_to_string(lexicons().join("porter/tests/paradigms.words")).unwrap();
    insta::assert_snapshot!(porter.snapshot(&words));
}

#[test]
fn english_derives_in_the_right_order_and_on_the_right_stems() {
    let english = morfa::open("english").unwrap();
    let good = "graceful gracefully disgraceful disgracefully alluring alluringly unfair fairly fairness nationalizer Americanizer";
    for word in good.split(' ') {
        assert!(!english.analyze(word).is_empty(), "{word}");
    }
    for word in "gracelyful ungrace allureful allureing disfair nationalizeral foots".split(' ') {
        assert!(english.analyze(word).is_empty(), "{word}");
    }
    assert!(english.analyze("beet").outputs().all(|analysis| analysis.starts_with("beet+")));
}

#[test]
fn spanish_verbs_take_only_the_pronouns_that_suit_them() {
    let spanish = morfa::open("spanish").unwrap();
    for word in "dámelo gustarle quéjate caérsele acércatele recurrirse poderlo".split(' ') {
        assert!(!spanish.analyze(word).is_empty(), "{word}");
    }
    for word in "coexístenos reaccionémososles gustarlo quéjame dámele dálome".split(' ') {
        assert!(spanish.analyze(word).is_empty(), "{word}");
    }
}

#[test]
fn an_english_ordinal_has_the_one_ending_that_its_digits_call_for() {
    let english = morfa::open("english").unwrap();
    for number in 1..=1200 {
        let ending = match (number / 10 % 10, number % 10) {
            (1, _) => "th",
            (_, 1) => "st",
            (_, 2) => "nd",
            (_, 3) => "rd",
            _ => "th",
        };
        let forms = english.generate(&format!("{number}+Num+Ord"));
        assert_eq!(forms.outputs().collect::<Vec<_>>(), [format!("{number}{ending}")]);
    }
}

#[test]
fn canto_is_a_verb_and_a_noun() {
    let output = Project::new(&[]).run(&["analyze", "spanish", "canto"]).success();
    assert_eq!(output, "canto\tcantar+Verb+PresInd+1p+Sing\ncanto\tcanto+Noun+Masc+Sing\n\n");
}

#[test]
fn an_existing_path_wins_over_a_sample() {
    let project = Project::new(&[
        ("spanish/morfa.toml", "sources = ['g.regex']"),
        ("spanish/g.regex", "x:{canto}"),
    ]);
    assert_eq!(project.analyze("spanish", "canto"), ["x"]);
}

#[test]
fn new_projects_pass_their_own_tests_and_overwrite_nothing() {
    let project = Project::new(&[]);
    project.run(&["new", "plain"]).success();
    assert_eq!(project.analyze("plain", "cities"), ["city+Noun+Plur"]);
    project.run(&["test", "plain", "--deny-warnings"]).success();
    assert!(project.run(&["new", "plain"]).failure().contains("exists already"));
    for sample in SAMPLES {
        let folder = format!("my-{sample}");
        project.run(&["new", &folder, "--from", sample]).success();
        project.run(&["test", &folder]).success();
    }
}
