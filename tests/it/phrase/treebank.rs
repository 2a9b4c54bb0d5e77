use insta::assert_snapshot;

use super::example;
use crate::support::Project;

fn learn(trees: &str, options: &[&str]) -> Project {
    let project = Project::new(&[("t.trees", trees)]);
    project.run(&[&["learn", "pcfg", "t.trees", "-o", "g.cfg"], options].concat()).success();
    project
}

#[test]
fn rules_get_their_relative_frequencies() {
    let trees = "( (S (NP-SBJ-1 (N hens))\n  (VP (V peck) (NP (-NONE- *-1)))) )\n\
                 (S (NP (N hens)) (VP (V eat) (NP (N corn))))\t0.5\n(NP (Det) (N corn))";
    let project = learn(trees, &["--bare-labels"]);
    assert_snapshot!(String::from_utf8(project.read("g.cfg")).unwrap(), @r"
    ROOT -> S [0.6666666666666666]
    ROOT -> NP [0.3333333333333333]
    Det -> [1]
    N -> 'corn' [0.5]
    N -> 'hens' [0.5]
    NP -> N [0.75]
    NP -> Det N [0.25]
    S -> NP VP [1]
    V -> 'eat' [0.5]
    V -> 'peck' [0.5]
    VP -> V [0.5]
    VP -> V NP [0.5]
    ");
}

#[test]
fn any_label_and_word_survive_the_grammar_file() {
    let tree =
        r#"(S (`` ``) ('' '') (# #) (PRP$ it's) (A|B 1\/2) (-LRB- -LRB-) (X->Y 5'6") (%\ "'))"#;
    let sentence = r#"`` '' # it's 1\/2 ( 5'6" "'"#;
    let run = learn(tree, &[]).run(&["parse", "g.cfg", sentence]);
    assert_eq!(run.stderr, "");
    assert_eq!(run.success(), format!("{tree}\t1\n"));
}

#[test]
fn rare_words_stand_for_unknown_ones() {
    let project = learn("(S (D a) (N hen)) (S (D a) (N fox))", &["--rare", "1"]);
    assert_eq!(project.run(&["parse", "g.cfg", "a yak"]).success(), "(S (D a) (N yak))\t1\n");
}

#[test]
fn gold_trees_score_the_best_parses() {
    let project = learn(&std::fs::read_to_string(example("birds.trees")).unwrap(), &[]);
    project.write("unparsed.trees", "(S (NP (Name Mei)) (VP (V left)))");
    let run = project.run(&["parse", "g.cfg", "--gold", "t.trees", "unparsed.trees"]);
    assert!(run.stderr.contains("tree 6: no parse for `Mei left`"));
    assert_snapshot!(run.success(), @r"
    sentences  6 (5 parsed, 4 exactly right)
    precision  0.9643 (27 of 28 phrases)
    recall     0.8710 (27 of 31 phrases)
    F1         0.9153
    ");
}

#[test]
fn broken_trees_are_refused_at_their_place() {
    let deep = "(S ".repeat(20_000);
    let messages =
        ["(S (N a)\n(S b)", "(S a))", "(S a) b", "( (S a)\n( (S b))", "", &deep].map(|text| {
            let arguments = ["learn", "pcfg", "t", "--message-format", "short"];
            Project::new(&[("t", text)]).run(&arguments).failure()
        });
    assert_snapshot!(messages.concat(), @r"
    t:1:1: error: `(S` is never closed
    t:1:6: error: `)` closes nothing
    t:1:7: error: `b` is outside any tree
    t:2:1: error: `(` has no label inside a tree
    t:1:1: error: no trees
    t:1:30001: error: `(S` is nested over 10000 deep
    ");
    learn("(S a)", &[]).run(&["learn", "pcfg", "t.trees", "-o", "t.trees"]).failure();
}
