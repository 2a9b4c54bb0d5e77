//! The examples of Langendoen and Langsam's paper, with their grammars GR(2) to GR(6).

use insta::assert_snapshot;

use super::{parse, parse_example};
use crate::support::Project;

/// Each grammar extends the one before.
fn grammar(number: usize) -> String {
    let additions = [
        "%start S NP\nS -> NP VP\nNP -> D N\nVP -> V | V NP\nD -> 'the'\n\
         N -> 'boy' | 'girl' | 'teacher' | 'student' | 'doctor' | 'cousin' | 'friend'\n\
         V -> 'knew' | 'believed' | 'saw' | 'heard' | 'noticed'\n",
        "NP -> GP N\nGP -> NP G\nG -> \"'s\"\n",
        "VP -> V S\n",
        "S -> NP VP AV\nAV -> 'recently'\n",
        "NP -> D N RS\nRS -> NP RV\nRV -> V\n",
    ];
    additions[..number - 1].concat()
}

fn compiled(number: usize, options: &[&str]) -> Project {
    let project = Project::new(&[("g.cfg", &grammar(number))]);
    project.run(&[&["compile", "g.cfg", "-o", "g.morfa"], options].concat()).success();
    project
}

fn trees(number: usize, sentence: &str, options: &[&str]) -> Vec<String> {
    let output = parse(&grammar(number), &[&[sentence, "--all"], options].concat()).success();
    output.lines().map(str::to_owned).collect()
}

#[test]
fn a_finite_language_is_analyzed_and_generated() {
    let project = compiled(2, &[]);
    let statements = r"D/the NP/D N/boy NP\N S/NP V/knew VP/V D/the NP/D N/girl NP\N VP\NP S\VP";
    assert_eq!(project.analyze("g.morfa", "the boy knew the girl"), [statements]);
    assert_eq!(project.generate("g.morfa", statements), ["the boy knew the girl"]);
    assert_eq!(project.analyze("g.morfa", "the boy"), [r"D/the NP/D N/boy NP\N"]);
    assert!(project.analyze("g.morfa", "the knew boy").is_empty());
}

#[test]
fn ungrammatical_strings_get_partial_analyses() {
    let sentences = ["the knew boy", "knew the boy the girl", "boy girl teacher student"];
    let run = parse(&grammar(2), &[&sentences[..], &["--finite", "--all"]].concat());
    assert_eq!(run.stderr.matches("no parse").count(), 3);
    assert_snapshot!(run.success(), @r"
    (PARTIAL (D the) (V knew) (N boy))
    (PARTIAL (D the) (VP (V knew)) (N boy))

    (PARTIAL (VP (V knew) (NP (D the) (N boy))) (NP (D the) (N girl)))
    (PARTIAL (VP (V knew)) (NP (D the) (N boy)) (NP (D the) (N girl)))

    (PARTIAL (N boy) (N girl) (N teacher) (N student))
    ");
}

#[test]
fn left_branching_needs_no_collapse() {
    let sentence = "the boy 's teacher knew the girl 's cousin 's friend";
    let statements = [
        r"D/the NP/D N/boy NP\N GP/NP G/'s GP\G NP/GP N/teacher NP\N S/NP V/knew VP/V",
        r"D/the NP/D N/girl NP\N GP/NP G/'s GP\G NP/GP N/cousin NP\N GP/NP G/'s GP\G",
        r"NP/GP N/friend NP\N VP\NP S\VP",
    ];
    assert_eq!(compiled(3, &[]).analyze("g.morfa", sentence), [statements.join(" ")]);
}

#[test]
fn right_branching_collapses_at_each_third_clause() {
    let project = compiled(4, &[]);
    let clause = |noun, verb| format!(r"D/the NP/D N/{noun} NP\N S/NP V/{verb}");
    let [one, two, three, four] =
        [("boy", "knew"), ("girl", "believed"), ("teacher", "heard"), ("student", "noticed")]
            .map(|(noun, verb)| clause(noun, verb));
    let end = r"VP/V D/the NP/D N/doctor NP\N VP\NP S\VP VP\S S\VP";
    let start = "the boy knew the girl believed";
    for (sentence, statements) in [
        (format!("{start} the doctor"), format!("{one} VP/V {two} {end}")),
        (
            format!("{start} the teacher heard the doctor"),
            format!(r"{one} VP/V {two} VP/V {three} VP\S S\VP {end}"),
        ),
        (
            format!("{start} the teacher heard the student noticed the doctor"),
            format!(r"{one} VP/V {two} VP/V {three} VP\S S\VP VP/V {four} VP\S S\VP {end}"),
        ),
    ] {
        assert_eq!(project.analyze("g.morfa", &sentence), [statements]);
        assert_eq!(trees(4, &sentence, &["--finite"]), trees(4, &sentence, &[]));
    }
    let long = "the boy 's friend knew ".repeat(200) + "the girl" + &" 's cousin".repeat(200);
    assert_eq!(project.analyze("g.morfa", &long).len(), 1);
    let tree = &trees(4, &long, &["--finite"])[0];
    assert!(tree.starts_with("(S ") && tree.matches("(S ").count() == 200);
}

#[test]
fn the_middle_attachment_of_an_adverb_is_lost() {
    let project = compiled(5, &[]);
    let two = "the teacher noticed the student saw the doctor recently";
    let three = "the teacher noticed the student saw the doctor knew the boy recently";
    let counts = ["the teacher noticed the student recently", two, three]
        .map(|sentence| project.analyze("g.morfa", sentence).len());
    assert_eq!(counts, [1, 2, 2]);
    let (mut all, found) = (trees(5, three, &[]), trees(5, three, &["--finite"]));
    all.retain(|tree| !found.contains(tree));
    assert_snapshot!(all.join("\n"), @r"
    (S (NP (D the) (N teacher)) (VP (V noticed) (S (NP (D the) (N student)) (VP (V saw) (S (NP (D the) (N doctor)) (VP (V knew) (NP (D the) (N boy))))) (AV recently))))
    ");
    assert_eq!(trees(5, three, &["--finite", "--embedding", "2"]).len(), 3);
}

#[test]
fn double_centre_embedding_needs_the_next_bound() {
    let sentences = [
        "the boy the girl knew",
        "the boy the girl the teacher noticed knew",
        "the boy the girl the teacher the doctor saw noticed knew",
    ];
    let parsed = |project: Project| sentences.map(|s| !project.analyze("g.morfa", s).is_empty());
    assert_eq!(parsed(compiled(6, &[])), [true, false, false]);
    assert_eq!(parsed(compiled(6, &["--embedding", "2"])), [true, true, false]);
    assert!(trees(6, sentences[1], &["--finite"])[0].starts_with("(PARTIAL "));
    let deeper = trees(6, sentences[1], &["--finite", "--embedding", "2"]);
    assert_eq!(deeper, trees(6, sentences[1], &[]));
}

#[test]
fn the_example_grammar_parses_alike_both_ways() {
    let sentence = "the farmer 's dog heard the hen the fox chased fled";
    let tree = parse_example("clauses.cfg", &[sentence, "--finite"]).success();
    assert!(tree.starts_with("(S "));
    assert_eq!(tree, parse_example("clauses.cfg", &[sentence]).success());
}

#[test]
fn a_net_that_is_too_large_is_refused() {
    let project = Project::new(&[("g.cfg", &grammar(6))]);
    let options = ["compile", "g.cfg", "-o", "g.morfa", "--embedding", "1000", "--max-memory", "2"];
    assert!(project.run(&options).failure().contains("outgrows the limit of 2 MB"));
    assert!(!project.path("g.morfa").exists());
}
