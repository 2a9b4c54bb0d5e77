//! Pair tests in twolc files and scripts.

use super::failed;
use crate::support::Project;

const RULES: &str = r#"Alphabet a c i s t y e %^PL:0 %^PL:e y:i ;
Rules
"y to i" y:i <=> _ %^PL: ;
"e after i" %^PL:e <=> y:i _ ;
"#;

fn run(tests: &str) -> crate::support::Run {
    Project::new(&[("r.twolc", &[RULES, tests].concat())]).run(&["test", "r.twolc"])
}

#[test]
fn right_pair_tests_pass() {
    let tests = "!!€ city^PLs\n!!€ cities ! remark\n!!€ dog%^PLs\n!!€ dog0s\n\
                 !!$ city^PLs\n!!$ city0s\n!€ a\n!€ b\n!@ c i t y:i ^PL:e s\n";
    assert_eq!(run(tests).success(), "ok: 4 tests passed in 1 file\n");
}

#[test]
fn a_rejection_names_the_rule_and_the_place() {
    let tests = "!!€ city^PLs\n!!€ city0s\n!!$ cat^PLs\n!!$ cat0s\n\
                 !!€ cat\n!!€ cit\n!!$ cat^PLs\n!!$ cats\n";
    insta::assert_snapshot!(failed(run(tests)));
}

#[test]
fn a_wrong_pair_string_fails() {
    assert!(failed(run("!@ t y ^PL:0\n")).contains("t HERE ---> y ^PL:0"));
}

#[test]
fn half_a_pair_is_an_error() {
    assert!(failed(run("!!€ cat\n!!$ cat\n")).contains("`cat` has no surface line"));
}

#[test]
fn replace_rules_are_tested_without_the_zeros() {
    let script = "!!€ city^s\n!!€ cities\n!!€ cat^s\n!!€ cat0s\n!!$ cat^s\n!!$ cates\n\
                  !!€ day^s\n!!€ day0s\nregex [y %^ -> i e] .o. [%^ -> 0] ;\n";
    let report = failed(Project::new(&[("r.xfst", script)]).run(&["test", "r.xfst"]));
    assert!(report.contains("instead     daies") && report.contains("1 failed and 3"), "{report}");
}
