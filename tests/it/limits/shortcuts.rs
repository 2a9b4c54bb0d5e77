//! Grammars that are small only if the work is done in the right order. A low memory limit shows that it is.

use morfa::diff::{DiffOptions, Verdict, compare};
use morfa::{Analyzer, Compiler, Transducer};

fn within_20_mb(sources: &[(&str, &str)]) -> Analyzer {
    let compiler = Compiler::new().max_memory(20).resolve_left_conflicts(true);
    let compiler =
        sources.iter().fold(compiler, |compiler, &(name, text)| compiler.text(name, text));
    compiler.compile().unwrap().analyzer().unwrap()
}

fn forms(analyzer: &Analyzer, analysis: &str) -> Vec<String> {
    analyzer.generate(analysis).outputs().map(str::to_owned).collect()
}

#[test]
fn a_copied_prefix_tries_only_the_stems_that_exist() {
    let letters = Vec::from_iter(('a'..='z').map(String::from));
    let stem = |number: usize| {
        String::from_iter([1, 3, 5, 7, 11].map(|step| &*letters[number * step % 26]))
    };
    let stems: String = (0..26).map(|number| format!("{} # ;\n", stem(number))).collect();
    let lexicon =
        format!("Multichar_Symbols +Red\nLEXICON Root\n+Red:CCCCC Stems ;\nLEXICON Stems\n{stems}");
    let rules = format!(
        "Alphabet {0} ;\nRules\n\"copy\" C:X <=> _ ?^4 X ; where X in ( {0} ) ;",
        letters.join(" ")
    );
    let analyzer = within_20_mb(&[("g.lexc", &lexicon), ("r.twolc", &rules)]);
    assert_eq!(forms(&analyzer, "+Redbdfhl"), ["bdfhlbdfhl"]);
}

#[test]
fn of_many_nested_contexts_the_longest_wins() {
    let surfaces = Vec::from_iter('A'..='X');
    let rule = |(length, surface): (usize, &char)| {
        format!("\"{surface}\" a:{surface} <= _ b^{} ;\n", length + 1)
    };
    for rules in [
        String::from_iter(surfaces.iter().enumerate().map(rule)),
        surfaces.iter().enumerate().rev().map(rule).collect(),
    ] {
        let pairs = String::from_iter(surfaces.iter().map(|surface| format!("a:{surface} ")));
        let rules = format!("Alphabet a b {pairs};\nRules\n{rules}");
        let analyzer = within_20_mb(&[("g.regex", "a b*"), ("r.twolc", &rules)]);
        for (length, surface) in (1..).zip(&surfaces) {
            let rest = "b".repeat(length);
            assert_eq!(forms(&analyzer, &format!("a{rest}")), [format!("{surface}{rest}")]);
        }
    }
}

#[test]
fn filters_joined_by_intersection_are_not_built_whole() {
    let filters =
        Vec::from_iter((0..30).map(|number| format!("~$[\"+A{number}\" ?* \"+B{number}\"]")));
    let slots =
        String::from_iter((0..30).map(|number| format!("(\"+A{number}\":a) (\"+B{number}\":b) ")));
    let analyzer =
        within_20_mb(&[("g.regex", &format!("[{}] .o. [x {slots}]", filters.join(" & ")))]);
    assert_eq!(forms(&analyzer, "x+A3+B4"), ["xab"]);
    assert!(forms(&analyzer, "x+A3+B3").is_empty());
}

#[test]
fn tags_erased_at_the_end_need_no_deterministic_net() {
    let analyzer = within_20_mb(&[("g.regex", r#"[0 <- "+T"] .o. [[a|b]* "+T":0 a [a|b]^30]"#)]);
    let word = format!("ba{}", "b".repeat(30));
    assert_eq!(forms(&analyzer, &word), [word]);
    assert!(forms(&analyzer, &"b".repeat(32)).is_empty());
}

#[test]
fn a_reversed_rule_is_not_determinized() {
    // Backwards, the rule must remember the last 31 letters.
    let rule = "[[a|b]^30 a:c [a|b]*]";
    let word = |middle: &str| format!("{}{middle}bba", "ab".repeat(15));
    let backwards = |word: String| String::from_iter(word.chars().rev());
    let lexicon = format!("[{{{}}} | {{{}}}]", word("a"), word("b"));
    let analyzer = within_20_mb(&[("g.regex", &format!("[{lexicon}.r .o. {rule}.r].r"))]);
    assert_eq!(forms(&analyzer, &word("a")), [word("c")]);
    assert!(forms(&analyzer, &word("b")).is_empty());
    for regex in [format!("{lexicon}.r .o. {rule}.r"), format!("{rule}.r")] {
        let analyzer = within_20_mb(&[("g.regex", &regex)]);
        assert_eq!(forms(&analyzer, &backwards(word("a"))), [backwards(word("c"))]);
    }
}

#[test]
fn a_chain_gives_what_its_steps_give_one_by_one() {
    const ABOVE: [&str; 5] = [
        "[0 <- T]",
        "[~$[a T] & ~$[b b] & $c]",
        "[c <- a || _ T]",
        "[?* - [a ?*]]",
        "[0 <- b || a _]",
    ];
    const BELOW: [&str; 5] = [
        "[a -> b || c ?* _]",
        "[b -> 0 || _ ?* a]",
        "[[..] -> c || a _ b]",
        "[~$[c c] & ~$[a a]]",
        "[c (->) a || b ?* _]",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        let mut steps = Vec::from_iter((0..random.usize(..4)).map(|_| ABOVE[random.usize(..5)]));
        steps.push("[[a | b:c | c | T:0 | b]^{1,4}]");
        steps.extend((0..random.usize(..6)).map(|_| BELOW[random.usize(..5)]));
        let nets = steps.iter().map(|step| Transducer::regex(step).unwrap());
        let in_turn = nets.reduce(|before, next| before.compose(&next).unwrap()).unwrap();
        let chain = Transducer::regex(&steps.join(" .o. ")).unwrap();
        assert_eq!(
            compare(&in_turn, &chain, &DiffOptions::default()).unwrap().verdict(),
            Verdict::Same,
            "{steps:?}"
        );
    }
}
