//! Where a word, a name and a definition end.

use super::{assert_equivalent, printed};
use crate::support::Project;

#[test]
fn a_name_may_hold_what_either_tool_allows() {
    for options in [&[][..], &["--dialect", "foma"]] {
        let prelude = "define P=1 a:b ;\ndefine P?x c ;\ndefine F=(X) X X ;";
        assert_equivalent(
            options,
            prelude,
            &[("P=1", "a:b"), ("P?x*", "c*"), ("F=(P=1)", "a:b a:b")],
        );
    }
    for options in [&[][..], &["--dialect", "hfst"]] {
        assert_equivalent(
            options,
            "define A→B a ;\ndefine =C c ;",
            &[("A→B", "a"), ("=C", "c"), ("a`b", "\"a`b\""), ("×b", "\"×b\"")],
        );
    }
    let project = Project::new(&[("g.lexc", "Definitions\nV=1 = a ;\nLEXICON Root\n< V=1 > # ;")]);
    assert_eq!(project.analyze("g.lexc", "a"), ["a"]);
}

#[test]
fn a_body_on_the_next_line_is_no_command() {
    for first in ["h", "ss", "te", "net", "up"] {
        for gap in [" ", "\t", " # why"] {
            let script =
                format!("regex k ;\ndefine R{gap}\n{first} -> x ;\nregex R ;\ndown {first}");
            assert_eq!(printed(&script), "x", "{script}");
        }
    }
    assert_eq!(printed("regex k ;\ndefine R \nregex R R ;\nwords"), "kk");
    let error = Project::new(&[]).pipe(&["run"], "regex k ;\ndefine R\nh -> x ;").failure();
    assert!(error.contains("must begin on this line"), "{error}");
}

#[test]
fn an_equals_sign_that_joins_a_name_is_pointed_out() {
    let said = Project::new(&[("g.xfst", "define V= a ;\nregex V ;")]).check(&["g.xfst"]);
    assert!(said.contains("warning[undefined-name]") && said.contains("with no `=`"), "{said}");
}

#[test]
fn lines_that_are_expressions_by_themselves_are_not_joined_in_silence() {
    let said = |text| Project::new(&[("g.regex", text)]).check(&["g.regex"]);
    assert!(said("c a t\nd o g\n").contains("g.regex:2:1: warning[joined-lines]"));
    for text in ["c a t\nd o g ;", "c a t |\nd o g", "[c a t\nd o g]", "a -> b\n.o. b -> c"] {
        assert_eq!(said(text), "", "{text}");
    }
}
