//! Inputs with very many paths or results.

use super::{Analyzer, Direction, LookupOptions, Results, analyzer, exact, listed};

fn generate(analyzer: &Analyzer, input: &str, options: LookupOptions) -> Results {
    analyzer.searcher(Direction::Generate, options).look_up(input).clone()
}

/// `[a:b | a:c | a a:d]* e`
fn ambiguous() -> Analyzer {
    let rows = [
        (0, "a", "b", 0.0, 0),
        (0, "a", "c", 0.0, 0),
        (0, "a", "a", 0.0, 1),
        (1, "a", "d", 0.0, 0),
        (0, "e", "e", 0.0, 2),
    ];
    analyzer(&rows, &[(2, 0.0)])
}

#[test]
fn countless_paths_that_all_fail_give_no_result() {
    let results = ambiguous().generate(&"a".repeat(200));
    assert!(results.is_empty() && !results.is_truncated());
}

#[test]
fn countless_results_give_the_first() {
    let input = "a".repeat(200) + "e";
    let best = generate(&ambiguous(), &input, exact().limit(3));
    assert!(best.outputs().eq(["ade", "bbe", "bce"].map(|end| "ad".repeat(99) + end)));
    assert!(!best.is_truncated());
    let some = generate(&ambiguous(), &input, exact().max_steps(100_000));
    assert!(some.is_truncated() && some.len() > 3 && some.iter().take(3).eq(best.iter()));
}

#[test]
fn countless_paths_with_one_output_give_it_once() {
    let rows = [(0, "a", "b", 1.0, 0), (0, "a", "", 0.5, 1), (1, "", "b", 0.0, 0)];
    let results = analyzer(&rows, &[(0, 0.0)]).generate(&"a".repeat(300));
    assert_eq!(listed(&results), [("b".repeat(300), 150.0)]);
    assert!(!results.is_truncated());
}

#[test]
fn endless_results_give_the_shortest_and_say_so() {
    let rows = [(0, "", "a", 0.0, 0), (0, "", "b", 0.0, 0), (0, "x", "x", 0.0, 1)];
    let endless = analyzer(&rows, &[(1, 0.0)]);
    let results = endless.generate("x");
    assert!(results.is_truncated() && results.len() == LookupOptions::MAX_ENDLESS_RESULTS);
    assert!(generate(&endless, "x", exact().limit(3)).outputs().eq(["ax", "bx", "x"]));
}

#[test]
fn a_loop_that_writes_nothing_is_not_endless() {
    let rows = [(0, "@P.F.A@", "", 0.0, 0), (0, "", "", 0.0, 0), (0, "x", "y", 0.0, 1)];
    let results = analyzer(&rows, &[(1, 0.0)]).generate("x");
    assert!(results.outputs().eq(["y"]) && !results.is_truncated());
}

#[test]
fn a_negative_loop_has_no_best_and_says_so() {
    let rows = [(0, "", "a", -1.0, 0), (0, "x", "x", 0.0, 1)];
    let results = generate(&analyzer(&rows, &[(1, 0.0)]), "x", exact().limit(2));
    assert_eq!(listed(&results), [("ax".into(), -1.0), ("x".into(), 0.0)]);
    assert!(results.is_truncated());
}

#[test]
fn a_word_of_50_000_letters_works() {
    let rows = [(0, "a", "ж", 0.0, 1), (1, "", "+", 0.0, 0)];
    let results = analyzer(&rows, &[(0, 0.0)]).generate(&"a".repeat(50_000));
    assert!(results.outputs().eq(["ж+".repeat(50_000)]) && !results.is_truncated());
}

#[test]
fn a_search_that_runs_out_of_steps_still_gives_a_lightest_result() {
    let rows = [(0, "a", "b", 0.0, 0), (0, "a", "", 0.0, 0), (0, "a", "c", 1.0, 0)];
    let input = "a".repeat(500) + "e";
    let rows = [&rows[..], &[(0, "e", "e", 0.0, 1)]].concat();
    let results = generate(&analyzer(&rows, &[(1, 0.0)]), &input, exact().max_steps(40_000));
    assert!(results.is_truncated());
    assert_eq!(listed(&results), [("e".into(), 0.0)]);
}
