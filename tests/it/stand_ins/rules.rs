//! The file that `hfst-twolc` writes, which carries the rules' source.

use super::{project, standing_in};
use crate::support::{Project, is_installed};

const WORDS: &str = "cat\ncats\nflies\nflin\nfly\n";

/// The words that the lexicon has under the rules in `r.hfst`.
#[track_caller]
fn words(project: &Project, making_the_rules: &str) -> String {
    standing_in(
        project,
        &format!(
            "hfst-lexc -q g.lexc -o g.hfst; {making_the_rules}
             hfst-compose-intersect g.hfst r.hfst -o both.hfst; morfa words both.hfst | sort"
        ),
    )
}

#[test]
fn a_kept_file_of_version_1_opens() {
    let project = project();
    project.write("r.hfst", include_bytes!("kept/rules-1.hfst"));
    assert_eq!(words(&project, ""), WORDS);
    assert_eq!(
        project.shell("morfa compile g.lexc r.hfst -o g.morfa; morfa words g.morfa | sort"),
        WORDS
    );
}

#[test]
fn the_rules_survive_being_split_joined_and_made_into_nets() {
    let project = project();
    let split = "hfst-twolc -q r.twolc | hfst-split -p rule -e .hfst";
    assert_eq!(words(&project, &format!("{split}; cat rule1.hfst rule2.hfst > r.hfst")), WORDS);
    assert_eq!(words(&project, "hfst-twolc -q r.twolc | hfst-fst2fst -t -o r.hfst"), WORDS);
    let first_alone = words(&project, "cp rule1.hfst r.hfst");
    assert_eq!(first_alone, "cat\ncates\ncats\nflien\nflies\nflin\nflis\nfly\n");
    assert_eq!(words(&project, "hfst-fst2fst -t rule1.hfst -o r.hfst"), first_alone);
}

#[test]
fn the_rules_survive_reversal() {
    let printed = standing_in(
        &project(),
        "hfst-lexc -q g.lexc | hfst-reverse -o g.hfst; hfst-twolc -q r.twolc | hfst-reverse -o r.hfst
         hfst-compose-intersect g.hfst r.hfst | hfst-reverse -o both.hfst; morfa words both.hfst | sort",
    );
    assert_eq!(printed, WORDS);
}

/// Together, these rules must remember which of twenty letters they have seen.
#[test]
fn the_net_of_one_rule_does_not_grow_with_the_others() {
    let project = project();
    let rules = ('a'..='t').map(|letter| format!("\"{letter}\" z:{letter} => {letter} ?* _ ;\n"));
    project.write("r.twolc", format!("Alphabet z ;\nRules\n{}", String::from_iter(rules)));
    standing_in(&project, "hfst-twolc -q r.twolc | hfst-fst2fst -t -o r.hfst");
    assert!(project.read("r.hfst").len() < 100_000);
}

#[test]
fn pair_tests_name_the_rule_that_fails() {
    let project = project();
    project.write("pairs", "f l y:i >:e s\nf l y >:e s\n");
    project.write("marked", "!!€ fly%>s\n!!€ flies\n!!$ fly%>s\n!!$ fly0s\n");
    insta::assert_snapshot!(standing_in(
        &project,
        "hfst-twolc -q r.twolc -o r.hfst
         hfst-pair-test r.hfst < pairs || echo exit $?; hfst-pair-test -X r.hfst < marked"
    ));
}

#[test]
fn a_later_or_damaged_file_is_refused() {
    let project = project();
    let kept = include_str!("kept/rules-1.hfst");
    for (content, cause) in
        [(&*kept.replace("version 1", "version 2"), "version 2"), (&kept[..90], "cut short")]
    {
        project.write("r.hfst", content);
        let said = standing_in(&project, "if hfst-reverse r.hfst 2>&1; then exit 1; fi");
        assert!(said.contains(cause), "{said}");
    }
    project.write("r.hfst", kept.replace("\"rules\":[0", "\"rules\":[70"));
    assert!(project.check(&["g.lexc", "r.hfst"]).contains("their source has no rule 71"));
}

#[test]
fn hfst_refuses_the_file_and_takes_the_nets_made_of_it() {
    if !is_installed("hfst-compose-intersect") {
        return;
    }
    let project = project();
    standing_in(&project, "hfst-twolc -q r.twolc -o r.hfst; hfst-fst2fst -t r.hfst -o nets.hfst");
    let printed = project.shell(
        "hfst-lexc -q g.lexc -o g.hfst; if hfst-compose-intersect g.hfst r.hfst; then exit 1; fi
         hfst-compose-intersect g.hfst nets.hfst -o both.hfst; morfa words both.hfst | sort",
    );
    assert_eq!(printed, WORDS);
}
