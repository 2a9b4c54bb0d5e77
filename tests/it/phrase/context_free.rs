use insta::assert_snapshot;
use serde_json::{Value, json};

use super::{example, parse, parse_example};
use crate::support::Project;

const FLIES: &str = "
S -> NP VP [1]
NP -> DT NN [0.5] | NN [0.4] | NN NNS [0.1]
VP -> VBP NP [0.6] | VBP [0.3] | VP PP [0.1]
PP -> IN NP [1]
DT -> 'a' [0.5] | 'an' [0.5]
NN -> 'time' [0.25] | 'fruit' [0.25] | 'arrow' [0.25] | 'banana' [0.25]
NNS -> 'flies' [1]
VBP -> 'flies' [0.5] | 'like' [0.5]
IN -> 'like' [1]
";

fn summary(grammar: &str, sentence: &str) -> String {
    parse(grammar, &[sentence, "--count"]).success().lines().next().unwrap().to_owned()
}

#[test]
fn time_flies_has_two_parses() {
    let run = parse(FLIES, &["time flies like an arrow", "--all", "--count"]);
    assert_eq!(run.stderr, "");
    assert_snapshot!(run.success(), @r"
    # 2 parses, total probability 0.0005625
    (S (NP (NN time) (NNS flies)) (VP (VBP like) (NP (DT an) (NN arrow))))	0.00046875
    (S (NP (NN time)) (VP (VP (VBP flies)) (PP (IN like) (NP (DT an) (NN arrow)))))	0.00009375
    ");
}

#[test]
fn each_sentence_keeps_its_line_and_a_failure_is_explained() {
    let project = Project::new(&[("g.cfg", FLIES)]);
    let input = "time flies\r\nan arrow an arrow like\n\ntime flys\nfruit flies\n";
    let run = project.pipe(&["parse", "g.cfg", "--message-format", "short"], input);
    assert_snapshot!(run.stderr, @r"
    warning: no parse for `an arrow an arrow like`: the largest constituents are (NP an arrow) (S an arrow like)
    warning: no parse for `time flys`: unknown word `flys`
    ");
    let lines: Vec<bool> = run.success().lines().map(str::is_empty).collect();
    assert_eq!(lines, [false, true, true, true, false]);
}

#[test]
fn the_notation_has_comments_wrapped_lines_and_empty_rules() {
    let grammar = "# remark\n% start S\nT -> 'New York' | \"o'er\" \\\n  PRP$ # remark\n\
                   S→T End\n  | '(' S ')'\nPRP$ -> 'my'\nEnd -> '#' |\n";
    let trees = parse(grammar, &["( New York )", "o'er my #"]).success();
    assert_eq!(trees, "(S -LRB- (S (T New York) (End)) -RRB-)\n(S (T o'er (PRP$ my)) (End #))\n");
}

#[test]
fn every_unreadable_line_is_explained() {
    let grammar = "S -> A [0,5]\nA 'a'\nA -> 'a\nA -> V (NP)\nA -> ‘a’\nA -> 'a' [.5] 'b' [.5]\n\
                   %begin S\nA -> B C -> D\nA -> V' NP | V' PP\nA -> 'b' [1e999]\n%start Z\n";
    assert_snapshot!(parse(grammar, &["a"]).failure(), @r#"
    g.cfg:1:8: error: `[0,5]` is no weight; a weight is a number such as `[0.25]`, and is not negative
    g.cfg:2:1: error: `A` begins no rule; a rule is written `NP -> Det N | 'word'`
    g.cfg:3:6: error: `'a` has no closing quote; write a prime in a name as `\'`
    g.cfg:4:8: error: `(NP)` has a round bracket; spell out the options: `VP -> V | V NP`
    g.cfg:5:6: error: `‘a’` has a curly quote; quote words with `'` or `"`
    g.cfg:6:15: error: `'b'` follows a weight; a `|` may be missing before it
    g.cfg:7:1: error: `%begin` is no directive; the only one is `%start NAME`
    g.cfg:8:10: error: `->` is a second arrow; put each rule on a line of its own
    g.cfg:9:7: error: ` NP | V` is in quotes; write a prime in a name as `\'`
    g.cfg:10:10: error: the weight `1e999` is out of range
    g.cfg:11:8: error: the start `Z` has no rule
    "#);
    assert!(parse("# nothing\n", &["a"]).failure().contains("no rules"));
}

#[test]
fn doubtful_grammars_are_warned_of() {
    let grammar = "S -> Noun [0.5] | Nuon [0.2] | L [0.2]\nNoun -> 'a' [0.5] | 'a' [0.5]\n\
                   L -> L 'a'\nU -> 'b'\n";
    assert_snapshot!(parse(grammar, &["a"]).stderr, @r"
    g.cfg:1:1: warning[probability-sum]: the probabilities of `S` sum to 0.9, not 1
    g.cfg:1:19: warning[unproductive-symbol]: `Nuon` is unproductive: it has no rule; did you mean `Noun`?
    g.cfg:2:21: warning[repeated-production]: `Noun -> 'a' [0.5]` is repeated; the weights add up
    g.cfg:3:1: warning[unproductive-symbol]: `L` is unproductive: no derivation from it ends in words
    g.cfg:4:1: warning[unreachable-symbol]: `U` is unreachable from `S`
    ");
    let inconsistent = "S -> S S [0.9] | 'a' [0.1]";
    assert_snapshot!(parse(inconsistent, &["a"]).stderr, @r"
    g.cfg:1:1: warning[inconsistent-grammar]: the grammar is inconsistent: the trees of `S` have total mass 0.111111, not 1
    ");
    parse(inconsistent, &["a", "--deny-warnings"]).failure();
    assert_eq!(parse(inconsistent, &["a", "--allow", "inconsistent-grammar"]).stderr, "");
    assert!(parse("S -> S S [0.501] | 'a' [0.499]", &["a"]).stderr.contains("mass 0.996008"));
    for sound in [
        "S -> S S [0.5] | A [0.5]\nA -> A A [0.5] | B [0.5]\nB -> B B [0.5] | 'a' [0.5]",
        "S -> 'a' [0.333] | 'b' [0.333] | 'c' [0.333]",
        "S -> S S [2] | 'a' [3]",
    ] {
        assert_eq!(parse(sound, &["a"]).stderr, "", "{sound}");
    }
}

#[test]
fn cycles_are_summed_exactly() {
    let endless = |total: &str| format!("# infinitely many parses, total probability {total}");
    assert_eq!(summary("S -> A [0.999] | 'a' [0.001]\nA -> S [1]", "a"), endless("1"));
    assert_eq!(summary("S -> S [0.5] | 'a' [0.5]", "a"), endless("1"));
    assert_eq!(summary("S -> S S [0.9] | [0.1]", ""), endless("0.111111111111"));
    assert_eq!(summary("S -> S S [0.5] | [0.5]", ""), endless("1"));
    assert_eq!(summary("S -> S S [0.9] | [0.9]", ""), endless("infinite"));
    assert_eq!(summary("S -> A [10] | 'a'\nA -> S [0.1]", "a"), endless("infinite"));
    assert_eq!(summary("S -> 'a' | L\nL -> L | 'b'", "a"), "# 1 parse");
    for gaining in ["S -> S [2] | 'a'", "S -> S E E | 'a'\nE -> [3]", "S -> S S [5] | [0.5]"] {
        assert!(parse(gaining, &["a"]).failure().contains("no tree is the best"), "{gaining}");
    }

    let run = parse("S -> S | 'a'", &["a", "--all"]);
    assert!(run.stderr.contains("truncated after 100 trees, and `a` has infinitely many"));
    assert!(run.success().starts_with("(S a)\n(S (S a))\n"));
}

#[test]
fn long_sentences_neither_overflow_nor_underflow() {
    let (grammar, words) = ("S -> S S [0.00001] | 'a' [0.99999]", |count| "a ".repeat(count));
    assert!(summary(grammar, &words(40)).starts_with("# 680425371729975800390 parses"));
    assert_snapshot!(summary(grammar, &words(100)), @r"
    # 2.27508830794e56 parses, total probability 2.27281434544e-439
    ");
    let run = parse(grammar, &[&words(501), "a"]);
    assert_eq!(run.stdout, "\n(S a)\t0.99999\n");
    assert!(run.failure().contains("501 words, over the limit of 500"));
}

#[test]
fn an_exponential_tree_is_refused() {
    let doubling: String = (0..80).map(|n| format!("E{n} -> E{0} E{0}\n", n + 1)).collect();
    let run = parse(&format!("S -> E0 'a'\n{doubling}E80 ->"), &["a"]);
    assert!(run.failure().contains("over 100000 rules"));
}

#[test]
fn json_and_svg_keep_text_as_text() {
    let grammar = "S -> A<B '\"&<' [0.25] | 'x' 'x' [0.75]\nA<B -> [1]";
    let lines = parse(grammar, &["\"&<", "x", "y", "--format", "json"]).success();
    let lines: Vec<Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let tree =
        json!({"label": "S", "children": [{"label": "A<B", "children": []}, {"word": "\"&<"}]});
    assert_eq!(lines[0]["trees"][0]["tree"], tree);
    assert_eq!((&lines[0]["parses"], &lines[0]["probability"]), (&json!(1), &json!(0.25)));
    assert_eq!(lines[1]["constituents"], json!([{"word": "x"}]));
    assert_eq!(lines[2]["unknown"], json!(["y"]));
    let picture = parse(grammar, &["\"&<", "--format", "svg"]).success();
    assert!(picture.contains(">A&lt;B</text>") && picture.contains(">\"&amp;&lt;</text>"));
}

#[test]
fn terminals_match_an_analyzers_tags() {
    let lexicon = "Multichar_Symbols +Verb +Noun +Art +Pron +1p +Masc +Fem +Sing\nLEXICON Root\n\
                   cantar+Verb+1p+Sing:canto # ;\ncanto+Noun+Masc+Sing:canto # ;\n\
                   uno+Art+Masc+Sing:un # ;\nuno+Art+Fem+Sing:una # ;\nyo+Pron+1p+Sing:yo # ;\n";
    let project = Project::new(&[("es.lexc", lexicon)]);
    let grammar = example("spanish.cfg");
    let run = project.run(&[
        "parse",
        &grammar,
        "--grammar",
        "es.lexc",
        "Yo canto un canto",
        "canto una canto",
    ]);
    assert!(run.stderr.contains("no parse for `canto una canto`"));
    assert_eq!(run.success(), "(S (Yo Yo) (VP1 (V1 canto) (NP (DetM un) (NM canto))))\n\n");
}

#[test]
fn a_words_morphs_have_a_structure() {
    let unnamed =
        parse("V -> 'lock'", &["--grammar", &example("affixes.lexc"), "--morphs", "relock"]);
    assert!(unnamed.stderr.contains("no parse for `relock`: unknown morph `re+`"));
    let arguments = ["--grammar", &example("affixes.lexc"), "--morphs", "unlockable", "--all"];
    assert_snapshot!(parse_example("affixes.cfg", &arguments).success(), @r"
    (Adj un (Adj (V lock) able))
    (Adj (V un (V lock)) able)
    ");
}
