use insta::assert_snapshot;

use super::{parse_as, parse_example};

#[test]
fn each_construction_has_one_derivation() {
    let sentences = [
        "Ada paints the picture",
        "Ada might sell a map",
        "Ada paints and might sell a map",
        "a picture that Ada might sell fades",
        "Ada and Omar fades",
        "Ada paints and Omar buys a map",
        "Ada gives Omar a map and Mei a picture",
    ];
    let trees = parse_example("english.ccg", &[&sentences[..], &["--all"]].concat()).success();
    assert_eq!(trees.lines().filter(|line| !line.is_empty()).count(), sentences.len());
    assert_snapshot!(trees, @r"
    (S (NP Ada) (S\NP ([S\NP]/NP paints) (NP (NP/N the) (N picture))))

    (S (NP Ada) (S\NP ([S\NP]/VP might) (VP (VP/NP sell) (NP (NP/N a) (N map)))))

    (S (NP Ada) (S\NP ([S\NP]/NP ([S\NP]/NP paints) ([[S\NP]/NP]\[[S\NP]/NP] ([X\X]/X and) ([S\NP]/NP ([S\NP]/VP might) (VP/NP sell)))) (NP (NP/N a) (N map))))

    (S (NP (NP (NP/N a) (N picture)) (NP\NP ([NP\NP]/[S/NP] that) (S/NP (S/[S\NP] (NP Ada)) ([S\NP]/NP ([S\NP]/VP might) (VP/NP sell))))) (S\NP fades))

    (S (NP (NP Ada) (NP\NP ([X\X]/X and) (NP Omar))) (S\NP fades))

    (S (S/NP (S/NP (S/[S\NP] (NP Ada)) ([S\NP]/NP paints)) ([S/NP]\[S/NP] ([X\X]/X and) (S/NP (S/[S\NP] (NP Omar)) ([S\NP]/NP buys)))) (NP (NP/N a) (N map)))

    (S (NP Ada) (S\NP ([[S\NP]/NP]/NP gives) ([S\NP]\[[[S\NP]/NP]/NP] ([S\NP]\[[[S\NP]/NP]/NP] ([[S\NP]/NP]\[[[S\NP]/NP]/NP] (NP Omar)) ([S\NP]\[[S\NP]/NP] (NP (NP/N a) (N map)))) ([[S\NP]\[[[S\NP]/NP]/NP]]\[[S\NP]\[[[S\NP]/NP]/NP]] ([X\X]/X and) ([S\NP]\[[[S\NP]/NP]/NP] ([[S\NP]/NP]\[[[S\NP]/NP]/NP] (NP Mei)) ([S\NP]\[[S\NP]/NP] (NP (NP/N a) (N picture))))))))
    ");
}

#[test]
fn what_no_combinator_joins_has_no_parse() {
    for sentence in ["paints Ada Omar", "Ada and fades", "Ada and and Omar fades", "a map"] {
        assert_eq!(parse_example("english.ccg", &[sentence]).success(), "\n", "{sentence}");
    }
    let phrase = parse_example("english.ccg", &["a map", "--start", "NP"]).success();
    assert_eq!(phrase, "(NP (NP/N a) (N map))\n");
}

#[test]
fn features_must_agree_and_a_dot_forbids_composition() {
    let lexicon = ":- S, NP\nit => NP[sg] {x}\nthey => NP[pl]\nruns => S\\NP[sg]\n\
                   sees => S\\NP/NP\neyes => S\\NP/.NP\nand => var\\.,var/.,var\n";
    let parses = |sentence| parse_as("g.ccg", lexicon, &[sentence]).success() != "\n";
    assert!(parses("it runs") && !parses("they runs") && parses("they eyes it"));
    assert!(parses("it sees and they sees it") && !parses("it sees and they eyes it"));
}

#[test]
fn every_unreadable_line_is_explained() {
    let deep = format!("g => {}S", "(".repeat(100_000));
    let lexicon = ":- S, Noun\na => Nuon\nb => (S/S\nc => S/\nd => S S\ne S\nf => X/S\n";
    let messages = parse_as("g.ccg", &format!("{lexicon}{deep}"), &["a"]).failure();
    assert_snapshot!(messages, @r"
    g.ccg:2:6: error: `Nuon` is no primitive, and no family defined above; did you mean `Noun`?
    g.ccg:3:6: error: `(S/S` has a bracket with no partner
    g.ccg:4:6: error: `S/` lacks a category beside a slash or in brackets
    g.ccg:5:6: error: `S S` lacks a slash
    g.ccg:6:1: error: `e S` cannot be read; a line is `:- S, NP`, `Family :: category` or `word => category`
    g.ccg:7:6: error: `X/S` has a variable but is no coordinator; a variable serves only in `(X\X)/X` and `(X/X)\X`; a primitive `X` must be declared after `:-`
    g.ccg:8:6: error: `((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((` has a bracket with no partner
    ");
}
